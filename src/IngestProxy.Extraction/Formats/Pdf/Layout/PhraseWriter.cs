using System.Buffers;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Pdf.Layout;

/// <summary>Reports the phrases of a block as one text, with its links, and with hyphenated words whole.</summary>
internal sealed class PhraseWriter(TextSink sink)
{
    private readonly Hyphenation _hyphenation = new();
    private readonly ArrayBufferWriter<char> _text = new();
    private Phrase? _last;
    private string? _address;

    // The last phrase's hyphen waits until the next phrase shows whether it belongs to its word.
    private bool _holdsHyphen;

    public void Survey(LayoutPage page) => _hyphenation.Survey(page.Text);

    /// <param name="phrase">The next of the open block.</param>
    /// <param name="skipped">How many characters at its start are left out.</param>
    public void Write(Phrase phrase, int skipped = 0)
    {
        var text = phrase.Text;
        if (skipped >= text.Length)
        {
            return;
        }

        Join(phrase);
        (_last, _holdsHyphen) = (phrase, text.Length - skipped > 1 && Hyphenation.IsHyphen(text[^1]));
        var words = phrase.Words;
        var done = words[0].Start + skipped;
        var end = words[^1].End - (_holdsHyphen ? 1 : 0);
        if (phrase.Page.Addresses.Count > 0 || _address is not null)
        {
            foreach (ref readonly var word in words)
            {
                var address = word.Link == 0 ? null : phrase.Page.Addresses[word.Link - 1];
                if (address == _address)
                {
                    continue;
                }

                if (word.Start > done)
                {
                    Append(phrase.Page.Text.AsSpan(done..word.Start));
                }

                done = Math.Max(done, word.Start);
                SetLink(address);
            }
        }

        Append(phrase.Page.Text.AsSpan(done..end));
    }

    /// <summary>Reports what has been written. The block stays open.</summary>
    public void Flush()
    {
        sink.MarkText(_text.WrittenSpan);
        _text.ResetWrittenCount();
    }

    /// <summary>Call at the end of a block or a cell.</summary>
    public void End()
    {
        if (_holdsHyphen)
        {
            _text.Write("-");
        }

        if (_address is not null)
        {
            SetLink(null);
        }

        Flush();
        _last = null;
        _holdsHyphen = false;
    }

    private void Join(Phrase next)
    {
        if (_last is not { } last)
        {
            return;
        }

        var isNewLine = last.Page != next.Page || last.Line != next.Line;
        if (_holdsHyphen)
        {
            var end = isNewLine
                ? _hyphenation.Judge(next.Page.Text, last.Text[..^1], next.Words[0].Start, next.Text.Length)
                : LineEnd.Whole;
            _text.Write(
                end switch
                {
                    LineEnd.SplitWord => "",
                    LineEnd.SplitCompound => "-",
                    _ => "- ",
                }
            );
        }
        else if (!isNewLine || !Characters.IsUnspaced(last.Text[^1]) || !Characters.IsUnspaced(next.Text[0]))
        {
            _text.Write(" ");
        }
    }

    private void Append(ReadOnlySpan<char> text)
    {
        while (text.IndexOfAnyInRange('☐', '☒') is >= 0 and var box)
        {
            _text.Write(text[..box]);
            Flush();
            sink.MarkCheckBox(isChecked: text[box] != '☐');
            text = text[(box + 1)..];
        }

        _text.Write(text);
    }

    private void SetLink(string? address)
    {
        // A link takes whole words, but not the punctuation after its last.
        var text = _text.WrittenSpan;
        var inside = _address is null ? text : text.TrimEnd(" .,;:");
        sink.MarkText(inside);
        if (_address is not null)
        {
            sink.MarkLinkEnd();
        }

        sink.MarkText(text[inside.Length..]);
        _text.ResetWrittenCount();
        if (address is not null)
        {
            sink.MarkLinkStart(address);
        }

        _address = address;
    }
}
