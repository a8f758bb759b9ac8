using System.Buffers;
using System.Text;

namespace IngestProxy.Extraction.Output;

/// <summary>
/// As in Tika, what XML forbids becomes U+FFFD: control characters, lone surrogates, U+FFFE and U+FFFF. But a form feed
/// or a vertical tab becomes the line feed that it stands for. The length stays the same.
/// </summary>
internal static class CleanText
{
    // Only ASCII: in the native build, a larger set with other characters is searched without vectors.
    private static readonly SearchValues<char> Controls = SearchValues.Create(
        "\0\u0001\u0002\u0003\u0004\u0005\u0006\a\b\v\f\u000E\u000F\u0010\u0011\u0012\u0013\u0014\u0015\u0016\u0017"
            + "\u0018\u0019\u001A\e\u001C\u001D\u001E\u001F"
    );

    public static string Of(StringBuilder source) => string.Create(source.Length, source, static (text, source) =>
        {
            source.CopyTo(0, text, text.Length);
            ReplaceControls(text);
            text.Replace('\uFFFE', '\uFFFD');
            text.Replace('\uFFFF', '\uFFFD');
            ReplaceLoneSurrogates(text);
        });

    private static void ReplaceControls(Span<char> rest)
    {
        int at;
        while ((at = rest.IndexOfAny(Controls)) >= 0)
        {
            rest[at] = rest[at] is '\f' or '\v' ? '\n' : '\uFFFD';
            rest = rest[(at + 1)..];
        }
    }

    private static void ReplaceLoneSurrogates(Span<char> rest)
    {
        int at;
        while ((at = rest.IndexOfAnyInRange('\uD800', '\uDFFF')) >= 0)
        {
            var isPair = at + 1 < rest.Length && char.IsSurrogatePair(rest[at], rest[at + 1]);
            if (!isPair)
            {
                rest[at] = '\uFFFD';
            }

            rest = rest[(at + (isPair ? 2 : 1))..];
        }
    }
}
