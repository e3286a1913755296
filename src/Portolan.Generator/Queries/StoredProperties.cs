using Microsoft.CodeAnalysis;
using Portolan.Generator.Reading;

namespace Portolan.Generator.Queries;

/// <summary>Tells a property that only computes from one that stands for a stored field.</summary>
internal sealed class StoredProperties(Compilation compilation)
{
    private readonly Lazy<Compilation> _withPrivateMembers = new(compilation.WithPrivateMembers);

    /// <summary>The cause and the fix if no field can stand behind the property; otherwise null.</summary>
    public string? Fault(IPropertySymbol property)
    {
        // A class further down may give a field to a virtual property, and a projection may fill one by its setter.
        var owner = property.ContainingType.OriginalDefinition;
        if (property is not { IsVirtual: false, IsAbstract: false, IsOverride: false, IsIndexer: false, SetMethod: null }
            || owner.IsAnonymousType || owner.IsSystem() || owner.IsPortolan() || HasSource(owner, property.Name))
        {
            return null;
        }

        var whole = owner.DeclaringSyntaxReferences.IsEmpty ? _withPrivateMembers.Value.GetTypeByMetadataName(owner.FullMetadataName()) : owner;
        return whole is null || whole.Ancestry().Exists(t => !t.IsSystem() && t.IsFromReferenceAssembly()) || HasSource(whole, property.Name) ? null
            : $"{owner.Name}.{property.Name} has no field of its name, and a store cannot run a property's code. Use the stored members that it is computed from, or put that in a Spec.";
    }

    /// <summary>Whether the class has a field of this name, or a constructor's parameter by which a projection knows the property.</summary>
    private static bool HasSource(INamedTypeSymbol type, string name) =>
        type.Ancestry().SelectMany(t => t.InstanceFields().Select(f => f.Name).Concat(t.InstanceConstructors.SelectMany(c => c.Parameters).Select(p => p.Name)))
            .Any(source => string.Equals(Plain(source), Plain(name), StringComparison.OrdinalIgnoreCase));

    private static string Plain(string name) => name.StartsWith("m_", StringComparison.Ordinal) ? name.Substring(2) : name.TrimStart('<', '_').Split('>')[0];
}
