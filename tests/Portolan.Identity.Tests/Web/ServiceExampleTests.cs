using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Portolan.Identity.AspNetCore;

namespace Portolan.Identity.Tests.Web;

public sealed partial class ServiceExampleTests
{
    [Fact]
    public async Task The_example_services_lead_from_a_mail_to_a_saved_account()
    {
        using var folder = new TempFolder();
        var services = new ServiceCollection().AddLogging();
        services.AddPortolan(store => store.UseMemory().Map(new MemberMap()).MapIdentities());
        services.AddAuthentication().AddPortolanCookie(options => options.UniformResponseTime = TimeSpan.Zero);
        services.AddSingleton<IIdentityMailer>(new FileMailer(folder.File("mail.txt"))).AddScoped<IAccountProvider, Members>();
        await using var provider = services.BuildServiceProvider(validateScopes: true);
        await using var request = provider.CreateAsyncScope();
        var http = new DefaultHttpContext { RequestServices = request.ServiceProvider };
        var flows = request.ServiceProvider.GetRequiredService<IdentityFlows>();

        await flows.RegisterAsync(http, Rig.Ada, Rig.Password);
        var mail = (await File.ReadAllTextAsync(folder.File("mail.txt"))).Split();
        await flows.VerifyAsync(http, mail[2], Rig.Password);

        await using var session = provider.GetRequiredService<DataStore>().OpenSession();
        var member = await session.Query<Member>().SingleAsync();
        var login = await provider.GetRequiredService<Identities>().Identification.LoginWithPasswordAsync(Rig.Ada, Rig.Password);
        Assert.Equal(("Verification", Rig.Ada, member.Id), (mail[0], mail[1], login.Value.AccountId.ToInt32()));
    }

    // doc: identity-web-services
    public sealed class FileMailer(string path) : IIdentityMailer
    {
        public Task SendAsync(IdentityMailKind kind, IssuedToken token, CancellationToken cancellationToken) =>
            File.AppendAllTextAsync(path, $"{kind} {token.SendTo} {token.Token}\n", cancellationToken);
    }

    public sealed class Members(DataSession session) : IAccountProvider
    {
        public async Task<AccountId> GetOrCreateAsync(IdentityInfo identity, CancellationToken cancellationToken)
        {
            // Member is your own class, and its map makes IdentityId unique.
            var member = await session.GetOrCreateAsync(m => m.IdentityId == identity.Id, () => new Member(identity.Id), cancellationToken);
            return member.Id;
        }
    }
    // end

    public sealed class Member(Guid identityId)
    {
        public int Id { get; private set; }

        public Guid IdentityId { get; } = identityId;
    }

    public sealed partial class MemberMap : Map<Member>
    {
        protected override void Configure(MapBuilder<Member> map) => map.Member(m => m.IdentityId).Unique();
    }
}
