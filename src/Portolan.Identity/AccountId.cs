using System.Globalization;

namespace Portolan.Identity;

/// <summary>The application's id for an account: an integer, a <see cref="Guid"/> or text. It is stored as text.</summary>
public readonly record struct AccountId
{
    internal const int MaxLength = 128;

    private readonly string _text;

    /// <summary>Makes an id from text of 1 to 128 characters, which is compared exactly.</summary>
    public AccountId(string text)
    {
        ArgumentException.ThrowIfNullOrEmpty(text);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(text.Length, MaxLength);
        _text = text;
    }

    /// <summary>An id that is an integer.</summary>
    public static implicit operator AccountId(long id) => new(id.ToString(CultureInfo.InvariantCulture));

    /// <summary>An id that is a <see cref="Guid"/>.</summary>
    public static implicit operator AccountId(Guid id) => new(id.ToString());

    /// <summary>An id that is text.</summary>
    public static implicit operator AccountId(string id) => new(id);

    /// <summary>The id as the <see cref="int"/> that it was made from.</summary>
    public int ToInt32() => checked((int)ToInt64());

    /// <summary>The id as the <see cref="long"/> that it was made from.</summary>
    public long ToInt64() => long.Parse(_text, CultureInfo.InvariantCulture);

    /// <summary>The id as the <see cref="Guid"/> that it was made from.</summary>
    public Guid ToGuid() => Guid.Parse(_text);

    /// <summary>The id as text.</summary>
    public override string ToString() => _text ?? "";

    internal static void ThrowIfEmpty(AccountId account)
    {
        if (account._text is null)
        {
            throw new ArgumentException("This account id is empty. Make one from an integer, a Guid or text.", nameof(account));
        }
    }
}
