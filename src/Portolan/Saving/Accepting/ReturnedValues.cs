using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>Checks, before the commit, that the objects can take the keys, defaults and computed values that the store handed back.</summary>
internal static class ReturnedValues
{
    public static void Check(ChangeSet changes)
    {
        foreach (var change in changes.Changes)
        {
            foreach (var member in change.Kind is WriteKind.Insert or WriteKind.Update ? changes.Model[change.Model].FromStore : [])
            {
                if (change.IsNew || member.Slot.Column.Fill == ColumnFill.Computed)
                {
                    Check(member, RowWrite.Resolve(change.After[member.Slot.Index]));
                }
            }
        }
    }

    private static void Check(ScalarMember member, in Value value)
    {
        if (value.IsNull)
        {
            if (!member.IsOptional && !member.Codec.StoresNull && !member.Path.IsNested)
            {
                throw new MappingException($"Nothing was saved, because the store gave NULL for {member.Label}, which is not nullable. Declare the member nullable, or give {member.Slot.Column} a value.");
            }
        }
        else if (member.Codec.ClrType != typeof(int) || value.Integer != (int)value.Integer)
        {
            try
            {
                member.Codec.DecodeBoxed(value);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                throw new MappingException($"Nothing was saved, because the value that the store gave for {member.Label} does not fit {TypeNames.Of(member.Codec.ClrType)}. Give the member a wider type.", error);
            }
        }
    }
}
