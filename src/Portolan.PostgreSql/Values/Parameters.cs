using Npgsql;
using NpgsqlTypes;

namespace Portolan.PostgreSql;

/// <summary>Makes Npgsql's parameters, with no boxing. Each has the widest type of its kind, since it may lie outside its column's limits.</summary>
internal static class Parameters
{
    private delegate T Getter<T>(in Value value);

    public static NpgsqlDbType WireType(StoreType type) => type switch
    {
        StoreType.Boolean => NpgsqlDbType.Boolean,
        StoreType.Int16 or StoreType.Int32 or StoreType.Int64 => NpgsqlDbType.Bigint,
        StoreType.Single or StoreType.Double => NpgsqlDbType.Double,
        StoreType.Decimal => NpgsqlDbType.Numeric,
        StoreType.Text or StoreType.Json => NpgsqlDbType.Text,
        StoreType.Binary => NpgsqlDbType.Bytea,
        StoreType.Guid => NpgsqlDbType.Uuid,
        StoreType.DateTime => NpgsqlDbType.Timestamp,
        StoreType.Instant => NpgsqlDbType.TimestampTz,
        StoreType.Date => NpgsqlDbType.Date,
        StoreType.Time => NpgsqlDbType.Time,
        _ => NpgsqlDbType.Interval,
    };

    /// <summary>The parameter for a slot. <paramref name="target"/> is the column that it is written to, if it is.</summary>
    public static NpgsqlParameter Create(in SqlSlot slot, in Value value, ColumnForm? target)
    {
        var type = WireType(slot.Type.Store);
        if (slot.IsList)
        {
            return List(slot, value.List, type, target);
        }

        target?.Check(value);
        return value.Kind switch
        {
            ValueKind.Null => new NpgsqlParameter { Value = DBNull.Value, NpgsqlDbType = type },
            ValueKind.Boolean => Of(value.Boolean, type),
            ValueKind.Real => Of(value.Real, type),
            ValueKind.Decimal => Of(value.Decimal, type),
            ValueKind.Text => Of(target is null ? Storable(value) : value.Text, type),
            ValueKind.Binary => Of(value.Binary, type),
            ValueKind.Guid => Of(value.Guid, type),
            ValueKind.Date => Of(Epoch.Days(value), type),
            ValueKind.Duration => Of(value.Duration, type),
            _ => Of(Epoch.Whole(value), type),
        };
    }

    /// <summary>Gives a parameter of the commonest kinds another value, which spares Npgsql from looking its type up again.</summary>
    public static bool TrySet(NpgsqlParameter parameter, in Value value)
    {
        switch (parameter, value.Kind)
        {
            case (NpgsqlParameter<long> whole, ValueKind.Integer):
                whole.TypedValue = value.Integer;
                return true;
            case (NpgsqlParameter<Guid> id, ValueKind.Guid):
                id.TypedValue = value.Guid;
                return true;
            case (NpgsqlParameter<string> text, ValueKind.Text):
                text.TypedValue = Storable(value);
                return true;
            default:
                return false;
        }
    }

    private static NpgsqlParameter List(in SqlSlot slot, Value[] items, NpgsqlDbType item, ColumnForm? target)
    {
        var part = slot.Part;
        items = part < 0 ? items : Array.ConvertAll(items, whole => whole.List[part]);
        for (var i = 0; target is not null && i < items.Length; i++)
        {
            target.Check(items[i]);
        }

        var type = NpgsqlDbType.Array | item;
        return slot.Type.Kind switch
        {
            ValueKind.Boolean => Of(Items(items, static (in v) => v.Boolean), type),
            ValueKind.Real => Of(Items(items, static (in v) => v.Real), type),
            ValueKind.Decimal => Of(Items(items, static (in v) => v.Decimal), type),
            ValueKind.Text => Of(Array.ConvertAll(items, static v => v.IsNull ? null : Storable(v)), type),
            ValueKind.Binary => Of(Array.ConvertAll(items, static v => (byte[]?)v.Reference), type),
            ValueKind.Guid => Of(Items(items, static (in v) => v.Guid), type),
            ValueKind.Date => Of(Items(items, Epoch.Days), type),
            ValueKind.Duration => Of(Items(items, static (in v) => v.Duration), type),
            _ => Of(Items(items, Epoch.Whole), type),
        };
    }

    private static T?[] Items<T>(Value[] items, Getter<T> get)
        where T : struct
    {
        var array = new T?[items.Length];
        for (var i = 0; i < items.Length; i++)
        {
            array[i] = items[i].IsNull ? null : get(items[i]);
        }

        return array;
    }

    private static string Storable(in Value value) => ValueCheck.IsStorable(value.Text) ? value.Text : throw new QueryException(
        "A text in this statement holds a NUL character or half of a surrogate pair, which PostgreSQL cannot take. Remove it.");

    private static NpgsqlParameter<T> Of<T>(T value, NpgsqlDbType type) => new() { TypedValue = value, NpgsqlDbType = type };
}
