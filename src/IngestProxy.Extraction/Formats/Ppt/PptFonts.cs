using System.Numerics;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>The fonts of a presentation ([MS-PPT] 2.9.8), to show the text that is set in a font of symbols.</summary>
internal sealed class PptFonts
{
    private readonly Dictionary<int, SymbolFont> _symbols = [];

    public PptFonts(PptRecord document)
    {
        const int NameLength = 64;
        foreach (var entry in document.Child(PptType.Environment).Child(PptType.FontList).Children)
        {
            var name = entry.Type == PptType.Font ? entry.Data.Cut(0, NameLength).Utf16().Split('\0', 2)[0] : "";
            if (SymbolFont.Named(name) is { } font)
            {
                _symbols[entry.Instance] = font;
            }
        }
    }

    /// <param name="text">As it is stored.</param>
    /// <param name="styles">2.9.44: the runs of its paragraphs, then those of its characters.</param>
    public string Show(string text, ByteRange styles)
    {
        if (_symbols.Count == 0)
        {
            return text;
        }

        // The runs cover one character more than the text has.
        for (long covered = 0; covered <= text.Length && !styles.IsEmpty; styles = AfterParagraphRun(styles))
        {
            covered += styles.U32(0);
        }

        var shown = text.ToCharArray();
        for (var start = 0; start < shown.Length && !styles.IsEmpty; )
        {
            var run = shown.AsSpan(start, (int)Math.Min(styles.U32(0), shown.Length - start));
            var (forLetters, forSigns) = TakeCharacterRun(ref styles);
            foreach (ref var character in run)
            {
                character = SymbolFont.Show(character, forLetters, forSigns);
            }

            start += run.Length;
        }

        return new string(shown);
    }

    // 2.9.45 and 2.9.20: a count, a level, and a mask that says which fields follow.
    public static ByteRange AfterParagraphRun(ByteRange run)
    {
        const uint BulletFlags = 0xF,
            ShortFields = 0xFDD0,
            BulletColour = 0x20,
            TabStops = 0x10_0000;
        const uint LastShortFields = 0x21_0000,
            WrapFlags = 0xE_0000;
        var mask = run.U32(6);
        var at =
            10 + LengthIf(mask, BulletFlags, 2) + LengthOfShorts(mask, ShortFields) + LengthIf(mask, BulletColour, 4);
        at += LengthIf(mask, TabStops, 2 + (4 * run.U16(at)));
        return run.Cut(at + LengthOfShorts(mask, LastShortFields) + LengthIf(mask, WrapFlags, 2));
    }

    private static int LengthIf(uint mask, uint anyOf, int length) => (mask & anyOf) != 0 ? length : 0;

    private static int LengthOfShorts(uint mask, uint fields) => 2 * BitOperations.PopCount(mask & fields);

    // 2.9.46 and 2.9.14
    private (SymbolFont? ForLetters, SymbolFont? ForSigns) TakeCharacterRun(ref ByteRange styles)
    {
        const uint StyleFlags = 0xFFFF,
            Font = 0x1_0000,
            OtherFonts = 0x60_0000,
            SignFont = 0x80_0000;
        const uint SizeAndPosition = 0xA_0000,
            Colour = 0x4_0000;
        var mask = styles.U32(4);
        var at = 8 + LengthIf(mask, StyleFlags, 2);
        var forLetters = (mask & Font) != 0 ? _symbols.GetValueOrDefault(styles.U16(at)) : null;
        at += LengthOfShorts(mask, Font | OtherFonts);
        var forSigns = (mask & SignFont) != 0 ? _symbols.GetValueOrDefault(styles.U16(at)) : null;
        styles = styles.Cut(at + LengthOfShorts(mask, SignFont | SizeAndPosition) + LengthIf(mask, Colour, 4));
        return (forLetters, forSigns);
    }
}
