using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>The values that a save gives a row by itself: keys, class, tenant, version and times.</summary>
internal static class Stamps
{
    /// <summary>Gives a new row what other rows may refer to. With no <paramref name="promiser"/>, a key that the store will make stays unset.</summary>
    public static void Start(SessionContext context, SaveModel saves, EntityModel model, Span<Value> row, RowWrite? promiser)
    {
        var layout = model.Layout;
        if (layout.Discriminator is { } discriminator)
        {
            row[discriminator.Index] = model.DiscriminatorValue;
        }

        if (layout.Tenant is { } tenant && !context.Scope.AllTenants && IsEmpty(row[tenant.Index]))
        {
            row[tenant.Index] = Keys.EncodeTenant(layout, context.Scope.Tenant);
        }

        if (layout is ({ HasIdentity: true } or { GeneratesGuids: true }) and { Key: [var key] } && Keys.IsUnset(layout, row[key.Index]))
        {
            row[key.Index] = layout.GeneratesGuids ? Value.Of(saves.Guids.Next()) : promiser?.Promise(key.Index) ?? default;
        }
    }

    public static void Finish(ChangeSet changes)
    {
        var now = Now(changes.Context);
        foreach (var change in changes.Changes)
        {
            if (change.Kind == WriteKind.Insert)
            {
                FinishNew(change.Layout, change.After, now);
            }
            else if (change.Kind == WriteKind.Update)
            {
                FinishUpdate(change, now);
            }
        }
    }

    public static Value Now(SessionContext context) => Value.Of(context.Runtime.Time.GetUtcNow().UtcDateTime);

    public static void FinishNew(RowLayout layout, Span<Value> row, in Value now)
    {
        Set(row, layout.CreatedAt, now);
        Set(row, layout.UpdatedAt, now);
        if (layout.Version is { } version && row[version.Index].Integer < 1)
        {
            row[version.Index] = Value.Of(1);
        }
    }

    public static bool IsEmpty(in Value value) => value is { Low: 0, High: 0, Reference: null or "" };

    private static void FinishUpdate(Change change, in Value now)
    {
        Set(change.After, change.Layout.UpdatedAt, now);
        if (change.IsSoftDelete && change.Layout.SoftDelete is { } deleted && IsEmpty(change.After[deleted.Index]))
        {
            Set(change.After, deleted, deleted.Column.Type.Kind == ValueKind.Boolean ? Value.Of(true) : now);
        }

        // A version member that the caller set, say from a form, is the version that the caller expects.
        if (change.Layout.Version is { Index: var version })
        {
            change.Before[version] = change.After[version];
            var next = change.After[version].Integer + 1;
            change.After[version] = Value.Of(ValueCheck.Problem(change.Layout.Version.Column, Value.Of(next)) is null ? next : 1);
        }
    }

    private static void Set(Span<Value> row, Slot? slot, in Value value)
    {
        if (slot is not null)
        {
            row[slot.Index] = value;
        }
    }
}
