using System.Globalization;
using System.Text;

namespace MusicStore.Web;

/// <summary>Draws a sleeve from a number, so that any catalogue has covers and nothing is downloaded.</summary>
public sealed class CoverArt
{
    // A ground, then three inks. The numbers of palettes and designs share no factor, so every pairing comes up.
    private static readonly string[][] Palettes =
    [
        ["#14304a", "#f2b544", "#ee6c4d", "#f6ecd9"],
        ["#f1dfc4", "#d9482b", "#1f4e5a", "#eda93c"],
        ["#1f4037", "#a9cf9b", "#f3e7c6", "#e58b4e"],
        ["#f4b9a7", "#2b2d5c", "#d94f45", "#fdf1e1"],
        ["#1b1a21", "#ff6a5c", "#ffc857", "#4fb3bf"],
        ["#c4dcd6", "#14555a", "#f07f4f", "#fbf5e6"],
        ["#d8492e", "#fbe3c0", "#27233a", "#f5a742"],
        ["#35265e", "#f48fb1", "#ffd6a5", "#7c6bd6"],
        ["#f0c23b", "#1d2b3a", "#fbf3df", "#d9572b"],
        ["#1c5fa8", "#fbeed7", "#f79d84", "#10294d"],
        ["#5a1f33", "#f0a35e", "#e05a5a", "#f8e5cf"],
    ];

    private readonly StringBuilder _svg = new();
    private readonly Random _random;
    private readonly string[] _palette;

    private CoverArt(int number) => (_random, _palette) = (new Random(number), Palettes[number % Palettes.Length]);

    public static IResult Serve(int number, HttpResponse response)
    {
        response.Headers.CacheControl = "public, max-age=86400";
        return Results.Text(Draw(number), "image/svg+xml");
    }

    private static string Draw(int number)
    {
        var art = new CoverArt(number);
        Action[] designs = [art.Sunset, art.Tiles, art.Rings, art.Waves, art.Bars, art.Compass, art.Arches, art.Peaks, art.Dots, art.Eclipse];
        designs[number * 7L % designs.Length]();
        return $"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 120 120"><path d="M0 0h120v120H0z" fill="{art._palette[0]}"/>{art._svg}</svg>""";
    }

    private void Sunset()
    {
        var (x, horizon) = (_random.Next(45, 76), _random.Next(66, 78));
        Circle(x, horizon - 12, 30, Ink(0));
        Shape($"M0 {horizon}h120v60H0z", Ink(1));
        for (var i = 0; i < 6; i++)
        {
            var half = 28 - (i * 4) + _random.Next(-3, 4);
            Shape($"M{x - half} {horizon + 4 + (i * 6)}h{half * 2}v2h{-half * 2}z", Ink(2));
        }
    }

    private void Tiles()
    {
        for (var i = 0; i < 9; i++)
        {
            var (x, y, ink) = (i % 3 * 40, i / 3 * 40, _random.Next(4));
            Shape($"M{x} {y}h40v40h-40z", _palette[ink]);
            Shape($"M{x} {y}h40a40 40 0 0 1-40 40z", _palette[(ink + _random.Next(1, 4)) % 4], $"rotate({_random.Next(4) * 90} {x + 20} {y + 20})");
        }
    }

    private void Rings()
    {
        var (dx, dy) = (_random.Next(-4, 5), _random.Next(2, 5));
        for (var i = 0; i < 7; i++)
        {
            Circle(60 + (dx * i), 60 + (dy * i), 50 - (i * 7), _palette[(i + 1) % 4]);
        }
    }

    private void Waves()
    {
        Circle(_random.Next(25, 96), 27, 12, Ink(2));
        for (var i = 0; i < 6; i++)
        {
            Shape($"M{-_random.Next(60)} {50 + (i * 12)}q20 -13 40 0t40 0 40 0 40 0 40 0V120H-60z", _palette[(i + 1) % 4]);
        }
    }

    private void Bars()
    {
        for (var i = 0; i < 9; i++)
        {
            var height = _random.Next(6, 30) + ((4 - Math.Abs(i - 4)) * 12);
            Shape($"M{13 + (i * 11)} {60 - (height / 2)}a3 3 0 0 1 6 0v{height}a3 3 0 0 1-6 0z", Ink(i));
        }
    }

    private void Compass()
    {
        var (x, y) = (_random.Next(48, 73), _random.Next(48, 73));
        for (var i = 0; i < 32; i++)
        {
            Shape($"M{x} {y}l-0.5 -120h1z", Ink(2), $"rotate({i * 11.25} {x} {y})");
        }

        for (var i = 0; i < 8; i++)
        {
            var (length, turn) = i < 4 ? (28, 45 + (i * 90)) : (44, i * 90);
            Shape($"M{x} {y}l-8 -8L{x} {y - length}z", Ink(0), $"rotate({turn} {x} {y})");
            Shape($"M{x} {y}l8 -8L{x} {y - length}z", Ink(1), $"rotate({turn} {x} {y})");
        }
    }

    private void Arches()
    {
        FormattableString turn = $"rotate({_random.Next(4) * 90} 60 60)";
        for (var i = 0; i < 5; i++)
        {
            var radius = 45 - (i * 9);
            Shape($"M{60 - radius} 120V62a{radius} {radius} 0 0 1 {radius * 2} 0v58z", _palette[(i + 1) % 4], turn);
        }
    }

    private void Peaks()
    {
        Circle(_random.Next(24, 97), 30, 14, Ink(0));
        for (var i = 0; i < 3; i++)
        {
            var (x, y) = (_random.Next(20, 40) + (i * 2 % 3 * 30), 42 + (i * 20));
            Shape($"M{x} {y}l90 90h-180z", Ink(i + 1));
        }
    }

    private void Dots()
    {
        var (x, y) = (_random.Next(7), _random.Next(7));
        for (var i = 0; i < 49; i++)
        {
            var distance = double.Hypot((i % 7) - x, (i / 7) - y);
            Circle(15 + (i % 7 * 15), 15 + (i / 7 * 15), Math.Max(1.2, 7 - distance), Ink((int)(distance / 2)));
        }
    }

    private void Eclipse()
    {
        FormattableString turn = $"rotate({_random.Next(8) * 45} 60 60)";
        Shape($"M-40 60h200v100h-200z", Ink(0), turn);
        Shape($"M14 60a38 38 0 0 1 76 0z", Ink(1), turn);
        Shape($"M30 60a38 38 0 0 0 76 0z", Ink(2), turn);
    }

    private string Ink(int index) => _palette[1 + (index % 3)];

    private void Circle(int x, int y, double radius, string fill) =>
        _svg.Append(CultureInfo.InvariantCulture, $"""<circle cx="{x}" cy="{y}" r="{radius:0.#}" fill="{fill}"/>""");

    private void Shape(FormattableString path, string fill, FormattableString? transform = null) =>
        _svg.Append(CultureInfo.InvariantCulture, $"""<path d="{FormattableString.Invariant(path)}" fill="{fill}" transform="{transform?.ToString(CultureInfo.InvariantCulture)}"/>""");
}
