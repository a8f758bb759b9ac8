namespace IngestProxy.Extraction.Formats.Html;

/// <summary>
/// The stack of open elements, with the end tags that a page may leave out (HTML, 13.1.2.4 and 13.2.6.4).
/// </summary>
/// <param name="end">Is called for each element that ends.</param>
internal sealed class OpenElements(Action<OpenElement> end)
{
    // Browsers nest 512 deep. A quarter of that is kept for blocks, since pages leave inline elements open by mistake.
    private const int Deepest = 512,
        DeepestInline = 384;

    private readonly List<OpenElement> _open = [];

    public bool HasRoomFor(HtmlElement kind) => _open.Count < (kind.IsBlock() ? Deepest : DeepestInline);

    public void Push(OpenElement element) => _open.Add(element);

    /// <summary>Ends the elements in which one of this kind cannot start.</summary>
    public void MakeWayFor(HtmlElement kind)
    {
        if (kind.IsPartOfTable())
        {
            MakeWayInTable(kind);
            return;
        }

        if (kind is HtmlElement.Link or HtmlElement.Option)
        {
            EndAt(Find(kind, limit: HtmlElement.Cell));
        }

        if (!kind.IsBlock())
        {
            return;
        }

        EndAt(Find(HtmlElement.Paragraph, limit: HtmlElement.Block));
        if (kind is HtmlElement.Item or HtmlElement.Definition)
        {
            EndAt(Find(kind, limit: HtmlElement.List));
        }

        if (kind is HtmlElement.Heading)
        {
            EndAt(Find(kind, limit: HtmlElement.Block));
        }
    }

    /// <returns>False if the end tag belongs to no open element.</returns>
    public bool End(int nameHash, HtmlElement kind)
    {
        for (var index = _open.Count - 1; index >= 0; index--)
        {
            var open = _open[index];
            var endsAnyOfItsKind = kind is HtmlElement.Heading or HtmlElement.Cell;
            if (open.NameHash == nameHash || (endsAnyOfItsKind && open.Kind == kind))
            {
                return EndAt(index);
            }

            // No end tag reaches out of its table, and only those of a table reach out of a cell.
            var isLimit = open.Kind is HtmlElement.Table || (open.Kind.IsPartOfTable() && !kind.IsPartOfTable());
            if (isLimit || (kind is HtmlElement.Item && open.Kind is HtmlElement.List))
            {
                break;
            }
        }

        return false;
    }

    public void EndAll() => EndAbove(-1);

    private void MakeWayInTable(HtmlElement kind)
    {
        var index = _open.Count - 1;
        while (index >= 0 && !_open[index].Kind.IsPartOfTable())
        {
            index--;
        }

        if (index < 0)
        {
            return;
        }

        if (kind is HtmlElement.Table)
        {
            if (_open[index].Kind is not HtmlElement.Cell)
            {
                EndAt(_open.FindLastIndex(open => open.Kind == kind));
            }

            return;
        }

        while (index >= 0 && _open[index].Kind <= kind)
        {
            index--;
        }

        EndAbove(index);

        var lacksRow = kind is HtmlElement.Cell && _open is [.., { Kind: not HtmlElement.Row }] && HasRoomFor(kind);
        if (lacksRow)
        {
            Push(new OpenElement(string.GetHashCode("tr"), HtmlElement.Row) { IsReported = true });
        }
    }

    // The innermost of a kind, unless an element of the limit's kind or a later one is open within it.
    private int Find(HtmlElement kind, HtmlElement limit)
    {
        for (var index = _open.Count - 1; index >= 0; index--)
        {
            if (_open[index].Kind == kind)
            {
                return index;
            }

            if (_open[index].Kind >= limit)
            {
                break;
            }
        }

        return -1;
    }

    // An inline element that ends within a block leaves that block open.
    private bool EndAt(int index)
    {
        if (index < 0)
        {
            return false;
        }

        var element = _open[index];
        if (element.Kind.IsBlock() || _open.FindIndex(index, open => open.Kind.IsBlock()) < 0)
        {
            EndAbove(index);
        }

        _open.RemoveAt(index);
        end(element);
        return true;
    }

    private void EndAbove(int index)
    {
        while (_open.Count > index + 1)
        {
            var element = _open[^1];
            _open.RemoveAt(_open.Count - 1);
            end(element);
        }
    }
}
