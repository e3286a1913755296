namespace Portolan;

/// <summary>A <see cref="RefList{T}"/> of any class.</summary>
internal interface IRefList
{
    RefListState State { get; }
}
