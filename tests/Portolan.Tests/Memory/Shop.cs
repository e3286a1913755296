using System.Data;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Portolan.Memory;
using Portolan.Storage;

namespace Portolan.Tests.Memory;

/// <summary>Two tables in a memory store, and short ways to say things at the seam.</summary>
internal sealed class Shop
{
    public static readonly DateTime Today = new(2024, 2, 29, 12, 0, 0);

    public Shop(TimeSpan? writeTimeout = null)
    {
        (Id, Email, Boss) = (Customers.AddColumn("Id", StoreType.Int32), Customers.AddColumn("Email", new(StoreType.Text, 8), true), Customers.AddColumn("Boss", StoreType.Int32, true));
        (Id.Fill, Customers.Key) = (ColumnFill.Identity, [Id]);
        Customers.Indexes.Add(new([Email], IsUnique: true));
        Customers.ForeignKeys.Add(new([Boss], Customers));

        (OrderId, Buyer, Quantity) = (Orders.AddColumn("Id", StoreType.Int32), Orders.AddColumn("Buyer", StoreType.Int32, true), Orders.AddColumn("Quantity", StoreType.Int32, true));
        (Placed, Twice) = (Orders.AddColumn("Placed", StoreType.Instant), Orders.AddColumn("Twice", StoreType.Int64, true));
        (OrderId.Fill, Orders.Key) = (ColumnFill.Identity, [OrderId]);
        (Placed.Fill, Placed.Formula) = (ColumnFill.Default, new Call(Function.Now, StoreType.Instant));
        (Twice.Fill, Twice.Formula) = (ColumnFill.Computed, new Arithmetic(ArithmeticOperator.Multiply, Orders.Self[Quantity], Int(2), StoreType.Int64));
        Orders.ForeignKeys.Add(new([Buyer], Customers));

        var context = new StoreContext([Customers, Orders], NullLoggerFactory.Instance, false, new FakeTimeProvider(new(Today, TimeSpan.Zero)), null);
        Store = new MemoryStore(context, new Keeper(), writeTimeout ?? Timeout.InfiniteTimeSpan);
        Connection = Store.Connect();
    }

    public Table Customers { get; } = new("Customer");

    public Table Orders { get; } = new("Order") { Ordinal = 1 };

    public Column Id { get; }

    public Column Email { get; }

    public Column Boss { get; }

    public Column OrderId { get; }

    public Column Buyer { get; }

    public Column Quantity { get; }

    public Column Placed { get; }

    public Column Twice { get; }

    public Store Store { get; }

    public StoreConnection Connection { get; }

    public static Literal Int(long value) => new(Value.Of(value), StoreType.Int32);

    public static Value Of(object? value) => value switch
    {
        int number => Value.Of(number),
        _ => Value.Of((string?)value),
    };

    public static Comparison Equal(Scalar left, Scalar right) => new(ComparisonOperator.Equal, left, right);

    public static Select All(Column column) => new() { From = column.Table.Self, Outputs = [column.Table.Self[column]] };

    /// <summary>A batch whose rows give the matched values, then the written ones.</summary>
    public static WriteBatch Batch(WriteKind kind, Column[] match, Column[] set, params IEnumerable<object?[]> rows)
    {
        var table = match.Concat(set).First().Table;
        var width = match.Length + set.Length;
        var shape = new WriteShape(kind, table, Place(set, match.Length), Place(match, 0), Place(table.Columns, width));
        return new(shape, [.. rows.Select(r => new RowWrite([.. r.Select(Of)], [.. r.Select(Of), .. new Value[table.Columns.Count]]))]);

        static RowColumn[] Place(IEnumerable<Column> columns, int first) => [.. columns.Select((c, i) => new RowColumn(c, first + i))];
    }

    public static Task SaveAsync(StoreConnection connection, params WriteBatch[] batches) => connection.ApplyAsync(new([batches]), default).AsTask();

    public static async Task<List<Value[]>> RowsAsync(StoreConnection connection, Select query, params Value[] arguments)
    {
        var buffer = new RowBuffer();
        await connection.ReadAsync(query, arguments, buffer, default, default);
        return buffer.Rows;
    }

    public static string Spell(IEnumerable<Value[]> rows) =>
        string.Join(" ", rows.Select(r => string.Join(",", r.Select(v => FormattableString.Invariant($"{v.ToObject() ?? "-"}")))));

    public static async Task<string> ReadAsync(StoreConnection connection, Select query, params Value[] arguments) => Spell(await RowsAsync(connection, query, arguments));

    public Task<string> ReadAsync(Select query, params Value[] arguments) => ReadAsync(Connection, query, arguments);

    public Task SaveAsync(params WriteBatch[] batches) => SaveAsync(Connection, batches);

    public WriteBatch NewCustomers(params string?[] emails) => Batch(WriteKind.Insert, [], [Email], emails.Select(e => new object?[] { e }));

    public WriteBatch NewOrders(params IEnumerable<(int? Buyer, int? Quantity)> orders) =>
        Batch(WriteKind.Insert, [], [Buyer, Quantity], orders.Select(o => new object?[] { o.Buyer, o.Quantity }));

    public Task BeginAsync() => Connection.BeginAsync(IsolationLevel.Unspecified, default).AsTask();

    public Task<int> ExecuteAsync(SetWrite write, params Value[] arguments) =>
        Connection.AtomicallyAsync(() => Connection.ExecuteAsync(write, arguments, default), default).AsTask();
}
