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
            if (change.Kind == WriteKind.Delete)
            {
                FinishDelete(change);
            }
            else if (change.Kind == WriteKind.Insert && changes.Replaced?.ContainsKey(change) != true)
            {
                FinishNew(change.Layout, change.After, now);
            }
            else if (change.Kind == WriteKind.Update)
            {
                FinishUpdate(change, now);
            }
        }

        foreach (var (change, former) in changes.Replaced ?? Enumerable.Empty<KeyValuePair<Change, Change>>())
        {
            FinishReplacement(change, former.Before, now);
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
            change.After[version] = Raise(change.Layout.Version, change.Before);
        }
    }

    private static void FinishDelete(Change change)
    {
        if (change.Layout.Version is { Index: var version } && change.Model.Scalars[version] is { } member && member.Path.Reaches(change.Entry.Entity))
        {
            change.Before[version] = member.Codec.EncodeBoxed(member.Path.Get(change.Entry.Entity));
        }
    }

    // The version goes on rising, so that whoever still holds the former object conflicts. A copy expects the version that it carries.
    private static void FinishReplacement(Change change, Span<Value> former, in Value now)
    {
        var layout = change.Layout;
        Set(change.After, layout.UpdatedAt, now);
        if (layout.CreatedAt is { Index: var created })
        {
            change.After[created] = change.KeepsRow ? former[created] : now;
        }

        if (layout.Version is { Index: var version })
        {
            former[version] = IsEmpty(change.After[version]) ? former[version] : change.After[version];
            change.After[version] = Raise(layout.Version, former);
        }
    }

    private static Value Raise(Slot version, ReadOnlySpan<Value> row) =>
        Value.Of(row[version.Index].Integer + 1) is var next && ValueCheck.Problem(version.Column, next) is null ? next : Value.Of(1);

    private static void Set(Span<Value> row, Slot? slot, in Value value)
    {
        if (slot is not null)
        {
            row[slot.Index] = value;
        }
    }
}
