namespace Portolan.Testing;

/// <summary>Settings that the two servers' drivers spell differently.</summary>
public static class ServerOptions
{
    public static string WithPool(string store, string connectionString, int size, int waitSeconds = 60) =>
        $"{connectionString};Maximum Pool Size={size};{(store == Stores.PostgreSql ? "Timeout" : "Connection Timeout")}={waitSeconds}";

    public static string WithCommandTimeout(string store, string connectionString, int seconds) =>
        $"{connectionString};{(store == Stores.PostgreSql ? "Command Timeout" : "Default Command Timeout")}={seconds}";
}
