using System.Buffers;
using AngleSharp.Html;
using AngleSharp.Html.Parser;
using AngleSharp.Text;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Markup;

/// <summary>
/// Runs the HTML tokenizer over one window of the text after another, so that memory does not grow with the file.
/// </summary>
internal sealed class TagSoupReader(ITagSoupHandler handler, TextSink sink, ExtractionBudget budget)
{
    public const int WindowLength = 256 << 10;

    public void Read(TextReader reader)
    {
        var window = ArrayPool<char>.Shared.Rent(WindowLength);
        var length = 0;
        var isLast = false;
        while (!isLast && !sink.IsFull)
        {
            length += reader.ReadBlock(window.AsSpan(length));
            isLast = length < window.Length;
            var used = Tokenize(window, length, isLast);

            // A token as long as the window needs a longer one.
            var next = used == 0 && !isLast ? new char[checked(window.Length * 2)] : window;
            window.AsSpan(used, length - used).CopyTo(next);
            window = next;
            length -= used;
        }

        if (window.Length == WindowLength)
        {
            ArrayPool<char>.Shared.Return(window);
        }
    }

    /// <returns>
    /// How many characters were dealt with. A token that touches the window's end may go on, and is left for the next
    /// window.
    /// </returns>
    private int Tokenize(char[] window, int length, bool isLast)
    {
        var text = window.AsSpan(0, length);
        if (!isLast && !text.Contains('<'))
        {
            // A window without markup can end after its last white space, where no word or entity is split.
            var gap = text.LastIndexOfAny(' ', '\n');
            if (gap > 0)
            {
                length = gap + 1;
                isLast = true;
            }
        }

        using var source = new TextSource(new ReadOnlyMemoryTextSource(window.AsMemory(0, length)));
        using var tokenizer = new HtmlTokenizer(source, HtmlEntityProvider.ResolverExtended)
        {
            IsAcceptingCharacterData = true,
            SkipComments = true,
            DisableElementPositionTracking = true,
        };
        for (var used = 0; !sink.IsFull; used = source.Index)
        {
            ref var token = ref tokenizer.GetStructToken();
            if (token.Type is HtmlTokenType.EndOfFile)
            {
                return isLast ? length : used;
            }

            var opensElement = token is { Type: HtmlTokenType.StartTag, IsSelfClosing: false };
            if (opensElement && handler.IsCode(token.Name.Memory.Span))
            {
                source.Index = FindEndTag(text, source.Index, token.Name.Memory.Span);
            }

            if (!isLast && source.Index >= length - 1)
            {
                return used;
            }

            budget.ReportProgress();
            handler.Handle(ref token);
        }

        return length;
    }

    // Searches for "</" alone, because a search that ignores case is not vectorised where globalization is invariant.
    private static int FindEndTag(ReadOnlySpan<char> text, int from, ReadOnlySpan<char> name)
    {
        int gap;
        while ((gap = text[from..].IndexOf("</", StringComparison.Ordinal)) >= 0)
        {
            var tag = from + gap;
            from = tag + "</".Length;
            if (text[from..].StartsWith(name, StringComparison.OrdinalIgnoreCase))
            {
                return tag;
            }
        }

        return text.Length;
    }
}
