using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Finds or adds the columns that the session keeps by itself: generated keys, versions, tenants, times and the mark of a removed row.</summary>
internal static class SpecialColumns
{
    public static void Add(Draft draft, RowBuilder rows, List<string> problems)
    {
        if (draft.Base is not null)
        {
            return;
        }

        var (config, layout) = (draft.Config, draft.Layout);
        GenerateKey(draft);
        layout.Version = Find(config.Version, "Version", typeof(long), "an int or a long that is not nullable", IsVersion);
        layout.Version?.Column.Initial = Value.Of(1);
        layout.Tenant = Find(config.Tenant, "Tenant", null, "one column that is not nullable", slot => rows.IsRequired(slot) && slot.Column.Type.Store != StoreType.Json);
        layout.CreatedAt = Find(config.CreatedAt, "CreatedAt", typeof(DateTimeOffset), "a DateTime or a DateTimeOffset", IsTime);
        layout.UpdatedAt = Find(config.UpdatedAt, "UpdatedAt", typeof(DateTimeOffset), "a DateTime or a DateTimeOffset", IsTime);
        layout.SoftDelete = Find(config.SoftDelete, "SoftDelete", typeof(DateTimeOffset?), "a bool, or a nullable DateTime or DateTimeOffset", IsMark);
        if (config.CacheFor <= TimeSpan.Zero)
        {
            problems.Add($"{draft.InMap} Cached is given no time. Give it a positive one.");
        }

        bool IsVersion(Slot slot) =>
            slot.Column.Type.Store is StoreType.Int32 or StoreType.Int64 && slot.Codec.Form != CodecForm.Enum && rows.IsRequired(slot) && Array.IndexOf(layout.Key, slot) < 0;

        bool IsMark(Slot slot) => rows.IsRequired(slot) ? slot.Column.Type.Store == StoreType.Boolean : IsTime(slot);

        Slot? Find(MemberConfig? member, string call, Type? alone, string wanted, Predicate<Slot> fits)
        {
            if (member is null)
            {
                return null;
            }

            if (draft.Find(member) is not { } field)
            {
                if (member.MayBeColumnAlone && alone is not null)
                {
                    var isNullable = Nullable.GetUnderlyingType(alone) is not null;
                    return rows.Claim(draft, draft.Part, member.Column ?? member.Written, ColumnSpec.Of(alone), isNullable, $"{draft.Name}.{Naming.Unmarked(member.Written)}");
                }

                if (member.IsIgnored)
                {
                    problems.Add($"{draft.Name}.{member.Path} is ignored, but {call} needs it. Store it, or drop the call.");
                }

                return null;
            }

            if (field.Member is ScalarMember or ReferenceMember && field.Member.Slots is [{ IsLazy: false, IsFilledOnInsert: false, Column.Fill: not ColumnFill.Computed } slot]
                && slot.Part == draft.Part && fits(slot))
            {
                return slot;
            }

            if (field.Member is not null)
            {
                problems.Add($"{field.Label} is a {TypeNames.Of(field.Member.Type)}, but {call} needs {wanted}, in the class's own table, that the store does not fill. Change the member, or name another.");
            }

            return null;
        }
    }

    private static bool IsTime(Slot slot) => slot.Column.Type.Kind == ValueKind.DateTime;

    private static void GenerateKey(Draft draft)
    {
        // A key that is also a foreign key comes from the row that it leads to.
        if (draft.Layout.Key is not [var key] || draft.Config.IsKeyAssigned || draft.Config.IsView || draft.Links.Exists(link => Array.IndexOf(link.Slots, key) >= 0))
        {
            return;
        }

        draft.Layout.GeneratesGuids = key.Column.Type.Store == StoreType.Guid;
        if (key.Column.Type.Kind == ValueKind.Integer && !key.Codec.ClrType.IsEnum)
        {
            draft.Layout.HasIdentity = true;
            key.Column.Fill = ColumnFill.Identity;
        }
    }
}
