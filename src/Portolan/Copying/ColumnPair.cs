using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Copying;

/// <summary>The columns of two stores that hold one member. Where they hold it in different forms, it goes through both codecs.</summary>
internal sealed record ColumnPair(Column From, Column To, Codec? Decoder = null, Codec? Encoder = null)
{
    public Value Convert(in Value stored)
    {
        Value value;
        try
        {
            value = Decoder is null ? stored : Encoder!.EncodeBoxed(Decoder.DecodeBoxed(stored));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw ReadErrors.Undecodable(From.Label, Decoder!, error);
        }

        return ValueCheck.Problem(To, value) is { } problem ? throw StoreErrors.DoesNotFit(To, problem) : value;
    }
}
