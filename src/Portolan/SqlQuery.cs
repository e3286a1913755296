using System.Diagnostics.CodeAnalysis;
using Portolan.Loading;
using Portolan.Native;
using Portolan.Storage;

namespace Portolan;

/// <summary>A query in the store's own SQL. Each result method runs it anew and reads all its rows.</summary>
/// <typeparam name="TRow">A single value, a tuple, a mapped class, or any other class or record whose members are named as the columns.</typeparam>
public sealed class SqlQuery<[DynamicallyAccessedMembers(RowBinder.Members)] TRow>
{
    private readonly SessionContext _context;
    private readonly NativeCommand _command;

    internal SqlQuery(SessionContext context, FormattableString sql) => (_context, _command) = (context, NativeCommands.Parse(sql, context));

    /// <summary>Every row.</summary>
    public Task<List<TRow>> ToListAsync(CancellationToken cancellationToken = default) => NativeCommands.ListAsync<TRow>(_context, _command, cancellationToken);

    /// <summary>The first row.</summary>
    /// <exception cref="EntityNotFoundException">There is none.</exception>
    public async Task<TRow> FirstAsync(CancellationToken cancellationToken = default) =>
        await ToListAsync(cancellationToken).ConfigureAwait(false) is [var first, ..] ? first : throw NoRow();

    /// <summary>The first row, or the default if there is none.</summary>
    public async Task<TRow?> FirstOrDefaultAsync(CancellationToken cancellationToken = default) =>
        (await ToListAsync(cancellationToken).ConfigureAwait(false)).FirstOrDefault();

    /// <summary>The only row.</summary>
    /// <exception cref="EntityNotFoundException">There is none.</exception>
    /// <exception cref="QueryException">There are several.</exception>
    public async Task<TRow> SingleAsync(CancellationToken cancellationToken = default) =>
        AtMostOne(await ToListAsync(cancellationToken).ConfigureAwait(false)) is [var only] ? only : throw NoRow();

    /// <summary>The only row, or the default if there is none.</summary>
    /// <exception cref="QueryException">There are several.</exception>
    public async Task<TRow?> SingleOrDefaultAsync(CancellationToken cancellationToken = default) =>
        AtMostOne(await ToListAsync(cancellationToken).ConfigureAwait(false)).FirstOrDefault();

    /// <summary>The SQL, with <c>?</c> for each hole.</summary>
    public override string ToString() => string.Join('?', _command.Pieces);

    private static EntityNotFoundException NoRow() => new("The SQL gave no row. Where that can happen, use FirstOrDefaultAsync or SingleOrDefaultAsync.");

    private static List<TRow> AtMostOne(List<TRow> rows) =>
        rows.Count <= 1 ? rows : throw new QueryException("The SQL gave more than one row. Narrow it, or use FirstAsync or ToListAsync.");
}
