using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Native;

/// <summary>Runs the user's own SQL in a session.</summary>
internal static class NativeCommands
{
    /// <summary>Cuts an interpolated string at its holes, and gives each value its stored form.</summary>
    public static NativeCommand Parse(FormattableString sql, SessionContext context)
    {
        ArgumentNullException.ThrowIfNull(sql);
        var (format, piece) = (sql.Format, new StringBuilder());
        List<string> pieces = [];
        List<(Value, ColumnType)> arguments = [];
        for (var at = 0; at < format.Length; at++)
        {
            if (format.AsSpan(at) is ['{', '{', ..] or ['}', '}', ..])
            {
                piece.Append(format[at++]);
            }
            else if (format[at] != '{')
            {
                piece.Append(format[at]);
            }
            else if (format.IndexOf('}', at) is > 0 and var end && int.TryParse(format.AsSpan(at + 1, end - at - 1), NumberStyles.None, CultureInfo.InvariantCulture, out var index))
            {
                pieces.Add(piece.ToString());
                arguments.Add(Encode(sql.GetArgument(index), context.Model, pieces.Count));
                (piece.Length, at) = (0, end);
            }
            else
            {
                throw new QueryException($"Hole {pieces.Count + 1} of the SQL has a format or a width, but a hole is sent as a value. Remove that, or format the value beforehand.");
            }
        }

        return string.IsNullOrWhiteSpace(format) ? throw new QueryException("The SQL is empty. Write a statement.") : new([.. pieces, piece.ToString()], arguments);
    }

    public static async Task<int> ExecuteAsync(SessionContext context, FormattableString sql, CancellationToken cancellationToken)
    {
        var command = Parse(sql, context);
        using var pass = context.Gate.Enter();
        var rows = await Of(context).ExecuteAsync(command, cancellationToken).ConfigureAwait(false);
        context.Tracker.MarkAllStale();
        return rows;
    }

    public static async Task<List<TRow>> ListAsync<[DynamicallyAccessedMembers(RowBinder.Members)] TRow>(
        SessionContext context, NativeCommand command, CancellationToken cancellationToken)
    {
        using var pass = context.Gate.Enter();
        var (entity, load) = (context.Model.Find(typeof(TRow)), new Load(context, new LoadOptions(IsTracked: true)));
        List<TRow> rows = [];
        NativeResult Bind(IReadOnlyList<string> names)
        {
            var binding = entity is null ? RowBinder.Bind(typeof(TRow), names, context.Model) : RowBinder.Bind(entity, names, load);
            return new NativeResult(binding.Columns, new Sink<TRow>(rows, binding.Create));
        }

        if (!command.Pieces[0].AsSpan().TrimStart().StartsWith("SELECT", StringComparison.OrdinalIgnoreCase))
        {
            // It may be a write that returns rows.
            context.Tracker.MarkAllStale();
        }

        try
        {
            await Of(context).ReadAsync(command, Bind, cancellationToken).ConfigureAwait(false);
            await load.CompleteAsync(cancellationToken).ConfigureAwait(false);
            return rows;
        }
        catch
        {
            load.Abandon();
            throw;
        }
    }

    private static INativeCommands Of(SessionContext context) => context.Connection.As<INativeCommands>()
        ?? throw new QueryException("This store does not speak SQL. Use Query<T>(), which runs on every store, or test this code on SQLite.");

    private static (Value, ColumnType) Encode(object? value, Model model, int hole)
    {
        if (value is null or DBNull)
        {
            return (Value.Null, StoreType.Text);
        }

        if (model.CodecFor(value.GetType()) is { } codec)
        {
            return (codec.EncodeBoxed(value), codec.Type.Store);
        }

        if (value is not IEnumerable list)
        {
            throw new QueryException($"Hole {hole} of the SQL holds a {value.GetType().Name}, which is not a value that a column can hold. Pass its key or one of its members.");
        }

        var items = list.Cast<object?>().Select(item => Encode(item, model, hole)).ToList();
        var present = items.FindAll(item => !item.Item1.IsNull);
        if (present.Exists(item => item.Item1.Kind == ValueKind.List || item.Item2 != present[0].Item2))
        {
            throw new QueryException($"The list in hole {hole} of the SQL holds lists, or values of different types. Pass a list of one type of value.");
        }

        // A server wants a type even for a list with nothing in it.
        var declared = value.GetType().GetElementType() ?? value.GetType().GenericTypeArguments.LastOrDefault() ?? typeof(string);
        return (Value.OfList([.. items.Select(item => item.Item1)]), present is [var first, ..] ? first.Item2 : model.CodecFor(declared)?.Type.Store ?? StoreType.Text);
    }

    private sealed class Sink<TRow>(List<TRow> rows, Func<ReadOnlySpan<Value>, object?> create) : IRowSink
    {
        public void Accept(ReadOnlySpan<Value> row) => rows.Add((TRow)create(row)!);
    }
}
