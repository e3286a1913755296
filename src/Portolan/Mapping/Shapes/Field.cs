using System.ComponentModel;
using Portolan.Mapping;

namespace Portolan.CompilerServices;

/// <summary>For generated code: a field of a class or struct.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Field
{
    private protected Field(string name) => Name = MemberNames.Of(name);

    /// <summary>The name that maps and queries know it by.</summary>
    internal string Name { get; }
}
