using System.ComponentModel.DataAnnotations;
using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>Checks what is about to be written, and lists every broken rule.</summary>
internal sealed class Validator(SessionContext context, SaveModel saves, List<BrokenRule> problems)
{
    private List<BrokenRule>? _stated;

    public static void Check(ChangeSet changes)
    {
        var validator = new Validator(changes.Context, changes.Model, changes.Problems);
        foreach (var change in changes.Changes)
        {
            if (change.Kind is not null && change.Layout.IsReadOnly)
            {
                changes.Refuse(change.Model, "", "Its map is read-only. Revert the change, or make it through a map that can write.");
            }
            else if (change.IsSoftDelete)
            {
                // An object need not meet its rules to be removed, but its other changes are written with the mark.
                validator.CheckColumns(change.Model, changes.Model[change.Model], change.Before, change.After, change.Holder);
                validator.CheckIdentity(change.Model, change.Before, change.After);
            }
            else if (change.Kind is WriteKind.Insert or WriteKind.Update)
            {
                validator.Check(change.Model, change.Entry.Entity, change.Before, change.After, change.Holder);
            }
        }

        validator.ThrowIfBroken();
    }

    /// <summary>Checks an object and its row. <paramref name="before"/> is empty for a new one.</summary>
    public void Check(EntityModel model, object entity, ReadOnlySpan<Value> before, ReadOnlySpan<Value> after, CollectionMember? holder = null)
    {
        var (profile, count) = (saves[model], problems.Count);
        CheckColumns(model, profile, before, after, holder);
        CheckIdentity(model, before, after);
        foreach (var member in profile.Required)
        {
            if (member.Path.Get(entity) is null && member.Path.Reaches(entity))
            {
                Refuse(model, member.FullName, "It is required. Give it a value, or declare it nullable.");
            }
        }

        foreach (var member in profile.Unmarked)
        {
            if (!member.IsPresent(after) && member.Path.Get(entity) is not null)
            {
                Refuse(model, member.FullName, "All its members are null, and its map has no column that tells it from an absent one. Set it to null, or give a member a value.");
            }
        }

        RunRules(model, profile, entity, hasProblems: problems.Count > count);
    }

    public void ThrowIfBroken()
    {
        if (problems.Count > 0)
        {
            throw new InvalidEntityException(problems) { BuiltIn = problems.Except(_stated ?? []).ToHashSet() };
        }
    }

    private static string MemberOf(EntityModel model, int slot) =>
        model.Scalars[slot]?.FullName ?? Array.FindLast(model.AllMembers, m => m.Slots.Any(s => s.Index == slot))?.FullName ?? model.Layout.Slots[slot].Name;

    private void CheckColumns(EntityModel model, SaveProfile profile, ReadOnlySpan<Value> before, ReadOnlySpan<Value> after, CollectionMember? holder)
    {
        foreach (var table in profile.Tables)
        {
            foreach (var (column, at) in table.Columns)
            {
                if ((before.IsEmpty ? !table.IsFilledOnInsert(at) : before[at] != after[at]) && ValueCheck.Problem(column, after[at]) is { } problem
                    && !(after[at].IsNull && model.Layout is { HasIdentity: true, Key: [var key] } && key.Index == at))
                {
                    var owning = model.Item is null || model.Scalars[at] is { FullName.Length: > 0 } ? null : holder ?? model.Layout.Owners[0];
                    Refuse(owning?.Entity ?? model, owning?.FullName ?? MemberOf(model, at), problem);
                }
            }
        }
    }

    private void CheckIdentity(EntityModel model, ReadOnlySpan<Value> before, ReadOnlySpan<Value> after)
    {
        var layout = model.Layout;
        if (layout.Tenant is { Index: var tenant })
        {
            if (!context.Scope.AllTenants && after[tenant] != Keys.EncodeTenant(layout, context.Scope.Tenant))
            {
                Refuse(model, MemberOf(model, tenant), "It names another tenant than this session's. Save it in that tenant's session, or in one from OpenSessionForAllTenants().");
            }
            else if (context.Scope.AllTenants && before.IsEmpty && Stamps.IsEmpty(after[tenant]))
            {
                Refuse(model, MemberOf(model, tenant), "A session for all tenants cannot tell whose it is. Set its tenant, or save it in that tenant's session.");
            }
        }

        for (var i = 0; !before.IsEmpty && model.Item is null && i < layout.Key.Length; i++)
        {
            // The part of a key that names the owner, or the place there, changes when an owned object moves.
            var slot = layout.Key[i];
            if (before[slot.Index] != after[slot.Index] && !layout.Owners.Exists(o => o.Link!.Slots.Contains(slot) || o.ItemKey == slot || o.Position == slot))
            {
                Refuse(model, MemberOf(model, slot.Index), "A stored object's key cannot change. Put it back, or remove the object and add a new one.");
            }
        }
    }

    private void RunRules(EntityModel model, SaveProfile profile, object entity, bool hasProblems)
    {
        try
        {
            foreach (var rule in model.Rules)
            {
                if (!rule.Holds(entity))
                {
                    RefuseByRule(model, rule.Member, rule.Message);
                }
            }

            Validate(model, entity, prefix: "");
            foreach (var member in profile.Validatable)
            {
                Validate(model, member.Path.Get(entity), member.FullName);
            }
        }
        catch (Exception error) when (hasProblems && error is NullReferenceException or ArgumentNullException)
        {
            // The rule tripped over a missing value that is on the list already.
        }
    }

    private void Validate(EntityModel model, object? value, string prefix)
    {
        if (value is not IValidatableObject validatable)
        {
            return;
        }

        foreach (var result in validatable.Validate(new(value, value.GetType().Name, context.Services, items: null)).OfType<ValidationResult>())
        {
            foreach (var name in result.MemberNames.DefaultIfEmpty(""))
            {
                RefuseByRule(model, prefix.Length > 0 && name.Length > 0 ? $"{prefix}.{name}" : prefix + name, result.ErrorMessage ?? "It is not valid.");
            }
        }
    }

    private void Refuse(EntityModel model, string member, string message) => problems.Add(new(model.ClrType, member, message));

    private void RefuseByRule(EntityModel model, string member, string message)
    {
        Refuse(model, member, message);
        (_stated ??= []).Add(problems[^1]);
    }
}
