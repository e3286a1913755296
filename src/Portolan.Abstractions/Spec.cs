using System.Linq.Expressions;

namespace Portolan;

/// <summary>A named, reusable condition on <typeparamref name="T"/>.</summary>
public class Spec<T>(Expression<Func<T, bool>> predicate)
{
    internal Expression<Func<T, bool>> Predicate { get; } = predicate;
}
