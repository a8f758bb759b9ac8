using System.Text.RegularExpressions;

namespace IngestProxy.Extraction.Structure.Building;

/// <summary>The paragraph, heading, item or preformatted text whose characters are arriving.</summary>
internal sealed partial class OpenBlock(BlockFile? file)
{
    private const int MaxHeadingLevel = 6;
    private const int MaxItemDepth = 8;

    private readonly LineBuilder _line = new();
    private BlockKind _kind;
    private int _level;

    // An item's label is either a number that Markdown can write, or text that goes before the item's first word.
    private string? _number;
    private string? _label;

    public bool HasText => _line.Length > 0;

    public bool IsPreformatted => _kind is BlockKind.Preformatted;

    /// <summary>Whether the block is preformatted, and joins a preformatted block before it.</summary>
    public bool ContinuesLast { get; private set; }

    public static bool IsBullet(ReadOnlySpan<char> label)
    {
        foreach (var character in label)
        {
            if (char.IsLetterOrDigit(character) || char.IsNumber(character))
            {
                return false;
            }
        }

        return true;
    }

    public void MakeHeading(int level)
    {
        // A numbered heading keeps its number as text.
        _label ??= _number;
        _number = null;
        _kind = BlockKind.Heading;
        _level = Math.Clamp(level, 1, MaxHeadingLevel);
    }

    public void MakeItem(int depth, ReadOnlySpan<char> label)
    {
        label = label.Trim();
        _number = null;
        _label = null;
        if (_kind is not BlockKind.Heading && MarkdownNumber().IsMatch(label))
        {
            _number = char.IsAsciiDigit(label[^1]) ? $"{label}." : label.ToString();
        }
        else if (!IsBullet(label))
        {
            _label = label.ToString();
        }

        if (_kind is not BlockKind.Heading)
        {
            _kind = BlockKind.List;
            _level = Math.Clamp(depth, 0, MaxItemDepth);
        }
    }

    public void MakePreformatted(bool continuesLast)
    {
        _kind = BlockKind.Preformatted;
        ContinuesLast = continuesLast;
    }

    public void Append(ReadOnlySpan<char> text, int page, string? address)
    {
        if (_kind is BlockKind.Preformatted)
        {
            _line.AppendVerbatim(text, page);
            return;
        }

        if (_label is not null && !text.IsWhiteSpace())
        {
            _line.Append($" {_label} ", page);
            _label = null;
        }

        _line.Append(text, page, address);
    }

    /// <summary>Takes the block, and starts a paragraph.</summary>
    /// <returns>Null if the block has no text.</returns>
    public Block? Take()
    {
        var block = _line.Take() is { } line ? ToBlock(line) : null;
        _kind = BlockKind.Paragraph;
        _level = 0;
        _number = null;
        _label = null;
        ContinuesLast = false;
        return block;
    }

    private Block? ToBlock(BlockLine line)
    {
        switch (_kind)
        {
            case BlockKind.Preformatted:
                var lines = SplitLines(line);
                return lines.Count > 0 ? new Block(_kind, lines, file) : null;
            case BlockKind.List:
                return new Block(_kind, [line with { Depth = _level, Number = _number }], file);
            default:
                return new Block(_kind, [line], file) { Level = _level };
        }
    }

    // Splits preformatted text into lines, without the empty lines at either end.
    private static List<BlockLine> SplitLines(BlockLine text)
    {
        List<BlockLine> lines = [];
        var start = 0;
        while (start < text.Text.Length)
        {
            var rest = text.Text.AsSpan(start);
            var end = rest.IndexOfAny('\r', '\n');
            var length = end < 0 ? rest.Length : end;
            var line = text.Slice(start, start + rest[..length].TrimEnd().Length);
            if (lines.Count > 0 || line.Text.Length > 0)
            {
                lines.Add(line with { Links = [] });
            }

            start += length + (rest[length..] is ['\r', '\n', ..] ? 2 : 1);
        }

        while (lines is [.., { Text: "" }])
        {
            lines.RemoveAt(lines.Count - 1);
        }

        return lines;
    }

    // Matches the numbers that Markdown allows for an item (CommonMark 5.2). Any other label stays in the item's text.
    [GeneratedRegex(@"\A[0-9]{1,9}[.)]?\z")]
    private static partial Regex MarkdownNumber();
}
