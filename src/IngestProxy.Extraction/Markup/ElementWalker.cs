using System.Text;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Markup;

/// <summary>
/// Walks XML in which text and elements mix. It does not recurse, and a truncated part ends at the cut.
/// </summary>
internal abstract class ElementWalker(ExtractionBudget budget)
{
    // Deeper elements count as part of the last one, which bounds memory.
    private const int MaxDepth = 1024;

    private readonly Stack<(string Name, Content Content)> _open = new();
    private XmlScanner? _scanner;

    /// <summary>How many elements are around the one that starts or ends.</summary>
    protected int Depth => _open.Count;

    protected string? Parent => _open.TryPeek(out var parent) ? parent.Name : null;

    protected abstract bool IsDone { get; }

    /// <returns>Whether the part is there and has an element.</returns>
    public bool Walk(Func<Stream?> open)
    {
        if (PartEncoding.Open(open) is not { } input)
        {
            return false;
        }

        using var scanner = new XmlScanner(input);
        return Walk(scanner);
    }

    private bool Walk(XmlScanner scanner)
    {
        _scanner = scanner;
        Span<char> buffer = stackalloc char[512];
        var anyElement = false;
        var ignoredDepth = 0L;
        while (!IsDone)
        {
            var content = _open.TryPeek(out var parent) ? parent.Content : Content.Structure;
            var token = scanner.Next(wantsText: content is Content.Text);
            if (token is XmlToken.EndOfPart)
            {
                if (Depth > 0 || !anyElement)
                {
                    budget.NoteGap(Gaps.Damaged);
                }

                break;
            }

            budget.ReportProgress();
            if (token is XmlToken.Text)
            {
                Characters(buffer[..scanner.ReadText(buffer)]);
            }
            else if (token is XmlToken.EndTag && ignoredDepth > 0)
            {
                ignoredDepth--;
            }
            else if (token is XmlToken.EndTag)
            {
                Close();
            }
            else if (content is Content.Skipped || Depth >= MaxDepth)
            {
                ignoredDepth += scanner.Tag is [.., (byte)'/'] ? 0 : 1;
            }
            else
            {
                Open(scanner.Tag, content);
            }

            anyElement |= token is XmlToken.StartTag;
        }

        while (Depth > 0)
        {
            Close();
        }

        return anyElement;
    }

    /// <summary>Called for each start tag. The result says what becomes of the element's content.</summary>
    /// <param name="name">The element's local name.</param>
    protected abstract Content Start(string name);

    /// <summary>Called for each element that has started and was not skipped.</summary>
    protected abstract void End(string name);

    protected abstract void Characters(ReadOnlySpan<char> text);

    /// <summary>An attribute of the element that starts, by its local name.</summary>
    protected string? Attribute(string name)
    {
        if (_scanner is null || !XmlTag.TryFind(_scanner.Tag, name, needsPrefix: false, out var value))
        {
            return null;
        }

        if (!value.Contains((byte)'&'))
        {
            return Encoding.UTF8.GetString(value);
        }

        var decoded = new char[value.Length];
        return new string(decoded, 0, XmlText.Decode(value, decoded));
    }

    private void Open(ReadOnlySpan<byte> tag, Content inherited)
    {
        var name = XmlTag.LocalName(tag);
        var content = Start(name);
        _open.Push((name, content is Content.Inherited ? inherited : content));
        if (tag is [.., (byte)'/'])
        {
            Close();
        }
    }

    private void Close()
    {
        if (_open.TryPop(out var element) && element.Content is not Content.Skipped)
        {
            End(element.Name);
        }
    }
}
