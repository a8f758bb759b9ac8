using System.Text.RegularExpressions;

namespace IngestProxy.Extraction.Structure.Building;

/// <summary>The paragraph, heading, item or preformatted text whose characters are arriving.</summary>
internal sealed partial class OpenBlock(BlockFile? file)
{
    private const int DeepestHeading = 6,
        DeepestItem = 8;

    private readonly LineBuilder _line = new();
    private BlockKind _kind;
    private int _level;
    private string? _number,
        _label;

    public bool HasText => _line.Length > 0;

    public bool IsPreformatted => _kind is BlockKind.Preformatted;

    /// <summary>Whether it is preformatted, and joins such a block before it.</summary>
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
        _label = _label ?? _number;
        _number = null;
        (_kind, _level) = (BlockKind.Heading, Math.Clamp(level, 1, DeepestHeading));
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
            (_kind, _level) = (BlockKind.List, Math.Clamp(depth, 0, DeepestItem));
        }
    }

    public void MakePreformatted(bool continuesLast) =>
        (_kind, ContinuesLast) = (BlockKind.Preformatted, continuesLast);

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
    /// <returns>Null if it has no text.</returns>
    public Block? Take()
    {
        var block = _line.Take() is not { } line
            ? null
            : _kind switch
            {
                BlockKind.Preformatted => SplitLines(line) is { Count: > 0 } lines
                    ? new Block(_kind, lines, file)
                    : null,
                BlockKind.List => new Block(_kind, [line with { Depth = _level, Number = _number }], file),
                _ => new Block(_kind, [line], file) { Level = _level },
            };
        _kind = BlockKind.Paragraph;
        _level = 0;
        _number = null;
        _label = null;
        ContinuesLast = false;
        return block;
    }

    // Without the empty lines at either end.
    private static List<BlockLine> SplitLines(BlockLine text)
    {
        List<BlockLine> lines = [];
        for (var start = 0; start < text.Text.Length; )
        {
            var rest = text.Text.AsSpan(start);
            var length = rest.IndexOfAny('\r', '\n') is >= 0 and var end ? end : rest.Length;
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

    // CommonMark 5.2. Any other label stays in the item's text.
    [GeneratedRegex(@"\A[0-9]{1,9}[.)]?\z")]
    private static partial Regex MarkdownNumber();
}
