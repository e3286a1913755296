namespace Portolan;

/// <summary>How large a query may be. Past these limits some store's parser, or the stack, would give way.</summary>
internal static class QueryLimits
{
    public const int Depth = 100;

    public const int Size = 500_000;

    public const int Arguments = 30_000;

    public static void CheckDepth(int depth)
    {
        if (depth > Depth)
        {
            throw new QueryException($"The query is nested more than {Depth} levels deep. Flatten it: a run of && or of || counts as one level, however long it is.");
        }
    }

    public static void CheckSize(int size)
    {
        if (size > Size)
        {
            throw new QueryException($"The query has more than {Size} parts. Put its values into a collection and use Contains, which takes any number.");
        }
    }
}
