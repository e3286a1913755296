namespace Portolan.Mapping;

/// <summary>Gives a field and the property over it one name.</summary>
internal static class MemberNames
{
    /// <summary><c>Note</c> for <c>_note</c>, <c>m_note</c>, <c>note</c>, and the compiler's <c>&lt;Note&gt;k__BackingField</c> and <c>&lt;note&gt;P</c>.</summary>
    public static string Of(string name)
    {
        var core = name.StartsWith('<') && name.IndexOf('>', StringComparison.Ordinal) is > 1 and var end ? name[1..end]
            : name.StartsWith("m_", StringComparison.Ordinal) ? name[2..]
            : name.TrimStart('_');
        return core.Length == 0 ? name : char.IsLower(core[0]) ? char.ToUpperInvariant(core[0]) + core[1..] : core;
    }

    public static Member? Find(this IReadOnlyList<Member> members, string name)
    {
        name = Of(name);
        return members.FirstOrDefault(m => m.Name == name) ?? members.FirstOrDefault(m => string.Equals(m.Name, name, StringComparison.OrdinalIgnoreCase));
    }
}
