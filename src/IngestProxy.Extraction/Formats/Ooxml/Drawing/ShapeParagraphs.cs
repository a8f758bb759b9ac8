using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.Drawing;

/// <summary>Reports the bullets and links in the paragraphs of one shape.</summary>
/// <param name="text">Where the paragraphs are written.</param>
/// <param name="links">Those of the shape's part.</param>
internal sealed class ShapeParagraphs(TextSink text, Relationships links)
{
    private readonly (Bullet? Bullet, int Count)[] _lists = new (Bullet?, int)[Bullet.Levels];
    private Bullet? _own;
    private int _level;
    private bool _hasRun,
        _isInLink;

    /// <summary>The shape's own bullet for each level.</summary>
    public Bullet?[]? Levels { get; set; }

    /// <summary>Finds the bullet of a level for which the shape states none.</summary>
    public Func<int, Bullet?>? Inherited { get; set; }

    /// <summary>Looks at an element of the open paragraph, and does not move on.</summary>
    public void Read(PartReader xml)
    {
        switch (xml.Name)
        {
            case "pPr":
                _level = Math.Clamp(xml.Number("lvl") ?? 0, 0, Bullet.Levels - 1);
                break;
            case "r" or "fld":
                EndLink();
                if (!_hasRun)
                {
                    MarkItem();
                }

                _hasRun = true;
                break;
            case "hlinkClick":
                text.MarkLinkStart(links.Address(xml.RelationshipId));
                _isInLink = true;
                break;
            case ['b', 'u', ..]:
                _own ??= Bullet.Read(xml);
                break;
        }
    }

    public void EndParagraph()
    {
        EndLink();
        _own = null;
        _level = 0;
        _hasRun = false;
    }

    private void MarkItem()
    {
        var bullet = _own ?? Levels?[_level] ?? Inherited?.Invoke(_level);
        var index = _lists[_level].Bullet == bullet ? _lists[_level].Count : 0;
        _lists.AsSpan(_level).Clear();
        _lists[_level] = (bullet, index + 1);
        if (bullet is { IsShown: true })
        {
            text.MarkListItem(_level, bullet.Label(index));
        }
    }

    private void EndLink()
    {
        if (_isInLink)
        {
            text.MarkLinkEnd();
        }

        _isInLink = false;
    }
}
