using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Native;

/// <summary>The columns of a result that a type needs, and how an object is made from their values.</summary>
internal sealed record RowBinding(IReadOnlyList<(int Ordinal, ColumnType Type, string Label)> Columns, Func<ReadOnlySpan<Value>, object?> Create);

/// <summary>Fits the columns of the user's own query to a type. Names match whatever their case and underscores.</summary>
internal static class RowBinder
{
    public const DynamicallyAccessedMemberTypes Members = DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.PublicProperties;

    public static RowBinding Bind([DynamicallyAccessedMembers(Members)] Type type, IReadOnlyList<string> names, Model model)
    {
        Target Describe(int ordinal, Type member, string label, Func<bool> takesNull) => new(ordinal, label, takesNull, model.CodecFor(member)
            ?? throw new MappingException($"{label} is a {member.Name}, which one column cannot hold. Give the row members of plain types, or query a mapped class."));

        if (model.CodecFor(type) is not null)
        {
            var only = names.Count == 1
                ? Describe(0, type, $"the column {names[0]}", () => !type.IsValueType || Nullable.GetUnderlyingType(type) is not null)
                : throw new QueryException($"The SQL gives {names.Count} columns, and a {type.Name} holds one. Select one column, or read a record.");
            return new([only.Column], row => only.Read(row[0]));
        }

        var isTuple = type.IsAssignableTo(typeof(ITuple));
        int Find(ParameterInfo parameter) => !isTuple ? Ordinal(names, parameter.Name!) : parameter.Position < names.Count ? parameter.Position : -1;

        var constructors = type.GetConstructors().OrderByDescending(c => c.GetParameters().Length).ToList();
        var constructor = constructors.Find(c => c.GetParameters().All(p => Find(p) >= 0));
        if (constructor is null && (constructors.Count > 0 || !type.IsValueType))
        {
            throw constructors.Count == 0
                ? new MappingException($"{type.Name} has no public constructor. Give it one, or map it.")
                : Lacks(type.Name, constructors[^1].GetParameters().Where(p => Find(p) < 0).Select(p => p.Name!), names);
        }

        var nulls = new NullabilityInfoContext();
        var parameters = constructor?.GetParameters() ?? [];
        var properties = type.GetProperties()
            .Where(p => p.SetMethod is { IsPublic: true, IsStatic: false } && Ordinal(names, p.Name) is >= 0 and var at && !parameters.Any(q => Find(q) == at)).ToArray();
        Target[] targets =
        [
            .. parameters.Select(p => Describe(Find(p), p.ParameterType, $"{type.Name}.{p.Name}", () => nulls.Create(p).WriteState != NullabilityState.NotNull)),
            .. properties.Select(p => Describe(Ordinal(names, p.Name), p.PropertyType, $"{type.Name}.{p.Name}", () => nulls.Create(p).WriteState != NullabilityState.NotNull)),
        ];
        if (targets.Length == 0)
        {
            throw new MappingException($"No column of the SQL ({string.Join(", ", names)}) is named as a member of {type.Name} that can be set. Name the columns with AS.");
        }

        var (invoker, arguments) = (constructor is null ? null : ConstructorInvoker.Create(constructor), new object?[parameters.Length]);
        var blank = constructor is null ? Activator.CreateInstance(type) : null;
        return new(Array.ConvertAll(targets, t => t.Column), row =>
        {
            for (var i = 0; i < arguments.Length; i++)
            {
                arguments[i] = targets[i].Read(row[i]);
            }

            var made = invoker?.Invoke(arguments.AsSpan()) ?? RuntimeHelpers.GetObjectValue(blank);
            for (var i = arguments.Length; i < targets.Length; i++)
            {
                properties[i - arguments.Length].SetValue(made, targets[i].Read(row[i]));
            }

            return made;
        });
    }

    /// <summary>A mapped object needs every column of its row, since one that was partly loaded could be saved.</summary>
    public static RowBinding Bind(EntityModel entity, IReadOnlyList<string> names, Load load)
    {
        var slots = entity.Layout.Slots;
        if (entity.Layout.Entities.Count > 1 && entity.Layout.Parts.Count > 1)
        {
            throw new QueryException($"The class of a {entity.Name} shows only in which tables have its row. Select keys and call FindManyAsync, or read a record.");
        }

        if (slots.Where(s => Ordinal(names, s.Column.Name) < 0).Select(s => s.Column.Name).ToList() is [_, ..] missing)
        {
            throw Lacks(entity.Name, missing, names);
        }

        return new([.. slots.Select(s => (Ordinal(names, s.Column.Name), s.Column.Type, s.Column.Label))], row => load.Materialize(entity, WithoutLazy(entity.Layout, row)));
    }

    private static ReadOnlySpan<Value> WithoutLazy(RowLayout layout, ReadOnlySpan<Value> row)
    {
        if (!layout.Slots.Exists(s => s.IsLazy))
        {
            return row;
        }

        var values = row.ToArray();
        foreach (var member in layout.Relations.OfType<LazyMember>())
        {
            var isPresent = member.Slots.Any(s => !values[s.Index].IsNull);
            foreach (var slot in member.Slots)
            {
                values[slot.Index] = member.IsOptional && slot == member.Slots[0] ? Value.Of(isPresent) : default;
            }
        }

        return values;
    }

    private static int Ordinal(IReadOnlyList<string> names, string member)
    {
        static string Plain(string name) => name.Replace("_", "", StringComparison.Ordinal);

        var matches = Enumerable.Range(0, names.Count).Where(i => Plain(names[i]).Equals(Plain(member), StringComparison.OrdinalIgnoreCase)).ToList();
        return (matches.Count > 1 ? matches.FindAll(i => names[i] == member) : matches) switch
        {
            [var only] => only,
            _ when matches.Count == 0 => -1,
            _ => throw new QueryException($"The SQL gives {matches.Count} columns named {member}. Tell them apart with AS."),
        };
    }

    private static MappingException Lacks(string type, IEnumerable<string> missing, IReadOnlyList<string> names) =>
        new($"{type} needs {string.Join(", ", missing)}, but the SQL gives only ({string.Join(", ", names)}). Select the rest too, or name the columns with AS.");

    private sealed class Target(int ordinal, string label, Func<bool> takesNull, Codec codec)
    {
        private bool? _takesNull;

        public (int, ColumnType, string) Column => (ordinal, codec.Type, label);

        public object? Read(in Value value)
        {
            try
            {
                return !value.IsNull || codec.StoresNull || (_takesNull ??= takesNull())
                    ? codec.DecodeBoxed(value)
                    : throw new MappingException($"The SQL gives NULL for {label}, which cannot be null. Make its type nullable, or use coalesce.");
            }
            catch (Exception error) when (error is OverflowException or FormatException or ArgumentException)
            {
                throw StoreErrors.Unreadable(label, codec.Type);
            }
        }
    }
}
