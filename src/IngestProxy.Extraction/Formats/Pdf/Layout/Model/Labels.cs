using System.Text.RegularExpressions;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>Knows the bullets and numbers with which items and headings start.</summary>
internal static partial class Labels
{
    private const int LongestNumber = 12;

    /// <summary>Whether it can only be a bullet. Fonts of symbols map theirs to characters for private use.</summary>
    // csharpier-ignore
    public static bool IsBullet(char character) =>
        character > '~'
        && !IsCheckBox(character)
        && character
            is '•' or '·' or '‣' or '⁃' or '∙' or '⋅' or '\u0095' or '★' or '♦' or '・' or '⚫' or '⬤' or '⇒'
                or (>= '■' and <= '◿')
                or (>= '✓' and <= '➾')
                or (>= '\uF020' and <= '\uF0FF');

    public static bool IsCheckBox(char character) => character is '☐' or '☑' or '☒';

    /// <summary>Whether it is a bullet at the start of a line, but has other uses too.</summary>
    public static bool IsDash(ReadOnlySpan<char> word) =>
        word is [var only]
        && (
            only is '-' or '–' or '—' or '−' or '*' or 'o' or '§' or 'Ø'
            || Characters.TraitsOf(only) is CharacterTraits.WithoutMeaning
        );

    /// <summary>Whether it is such as <c>3.</c>, <c>(b)</c> or <c>iv)</c>.</summary>
    public static bool IsItemNumber(ReadOnlySpan<char> word) =>
        word is [_, .., '.' or ')' or ']'] && word.Length <= LongestNumber && ItemNumber().IsMatch(word);

    /// <summary>How many parts a number such as <c>2.1</c> or <c>A.3.</c> has; 0 for any other word.</summary>
    public static int DepthOfSectionNumber(ReadOnlySpan<char> word)
    {
        var mayBeOne = word.Length <= LongestNumber && (char.IsAsciiDigit(word[0]) || word.Contains('.'));
        if (!mayBeOne || !SectionNumber().IsMatch(word))
        {
            return 0;
        }

        word = word.EndsWith(".0") ? word[..^2] : word.TrimEnd('.');
        return word.Count('.') + 1;
    }

    [GeneratedRegex(@"\A(?:\(?(?:[0-9]{1,3}|[a-zA-Z]|[ivx]{2,5}|[IVX]{2,5})(?:\)|\.\)?)|\[[0-9]{1,3}\])\z")]
    private static partial Regex ItemNumber();

    [GeneratedRegex(@"\A(?:[0-9]{1,2}|[A-Z](?=\.)|[IVX]{2,5}(?=\.))(?:\.[0-9]{1,2}){0,5}\.?\z")]
    private static partial Regex SectionNumber();
}
