using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>An object of a read, with its entry if it is tracked. The default stands for none.</summary>
internal readonly record struct Loaded(object Entity, Entry? Entry);
