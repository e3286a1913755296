namespace Portolan.Testing;

/// <summary>Three MariaDB nodes that replicate through Galera. Any one may be killed, and rejoins on its restart.</summary>
public sealed class GaleraCluster : IAsyncDisposable
{
    private const int Size = 3;
    private const string Host = LocalServer.Host;

    private readonly List<MariaDbServer> _nodes = [];
    private readonly List<LoopbackPort> _ports = [];

    private GaleraCluster()
    {
    }

    public IReadOnlyList<MariaDbServer> Nodes => _nodes;

    public static async Task<GaleraCluster> StartAsync()
    {
        var provider = Programs.FindFile("libgalera_smm.so", "galera-4", ["/usr/lib/galera", "/usr/lib64/galera", "/usr/lib64/galera-4"]);
        Programs.Find("rsync", "rsync");
        var cluster = new GaleraCluster();
        try
        {
            var group = Enumerable.Range(0, Size).Select(_ => cluster.Reserve()).ToArray();
            foreach (var address in group)
            {
                var options = cluster.OptionsOf(provider, address, group);
                var node = await MariaDbServer.StartAsync(address == group[0] ? [.. options, "--wsrep-new-cluster"] : options);
                node.Options = options;
                cluster._nodes.Add(node);
            }

            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <summary>Gives an empty database, made on the first node and present on all.</summary>
    public Task<TestDatabase> CreateDatabaseAsync() => _nodes[0].CreateDatabaseAsync();

    public async ValueTask DisposeAsync()
    {
        foreach (var node in _nodes)
        {
            await node.DisposeAsync();
        }

        _ports.ForEach(p => p.Dispose());
    }

    private string[] OptionsOf(string provider, string address, string[] group) =>
    [
        "--wsrep-on=ON", $"--wsrep-provider={provider}", $"--wsrep-cluster-address=gcomm://{string.Join(',', group)}",
        $"--wsrep-node-address={address}", $"--wsrep-node-name=node{Array.IndexOf(group, address)}", "--wsrep-sst-method=rsync",
        $"--wsrep-sst-receive-address={Reserve()}", "--binlog-format=ROW", "--innodb-autoinc-lock-mode=2",
        $"--wsrep-provider-options=gmcast.listen_addr=tcp://{address};ist.recv_addr={Reserve()};ist.recv_bind={Host};gcache.size=16M",
    ];

    private string Reserve()
    {
        _ports.Add(LoopbackPort.Reserve());
        return $"{Host}:{_ports[^1].Number}";
    }
}
