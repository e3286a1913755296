namespace Portolan.Sql;

/// <summary>Watches one migration, for a server that would let it lose or break something without a word. It refuses by throwing.</summary>
internal abstract class MigrationGuard
{
    public abstract void Before(ScriptStatement statement);

    public abstract void Finish();
}
