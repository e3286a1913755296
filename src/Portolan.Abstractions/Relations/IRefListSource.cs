namespace Portolan;

/// <summary>Where a stored <see cref="RefList{T}"/> gets its items.</summary>
internal interface IRefListSource
{
    /// <summary>Fills the list, unless it is loaded and no write has outdated it.</summary>
    ValueTask LoadAsync(RefListState list, CancellationToken cancellationToken);
}
