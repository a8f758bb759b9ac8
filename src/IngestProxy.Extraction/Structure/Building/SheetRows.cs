using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Structure.Building;

/// <summary>
/// Knows where on its sheet each row with text lies, and the links that are reported after their cells.
/// </summary>
internal sealed class SheetRows
{
    private readonly List<int> _numbers = [];
    private readonly Dictionary<int, Dictionary<int, string>> _links = [];
    private int _linkedRow;

    public void Add(int number)
    {
        if (number == TextSink.NextRow)
        {
            number = _numbers.Count > 0 ? _numbers[^1] + 1 : 1;
        }

        _numbers.Add(number);
    }

    /// <summary>Whether an empty row lies between this row and the one with text before it.</summary>
    public bool FollowsGap(int index) => index > 0 && _numbers[index] > _numbers[index - 1] + 1L;

    public void StartLink(int row) => _linkedRow = row;

    public void AddLink(int column, ReadOnlySpan<char> address)
    {
        if (LinkAddress.Of(address) is not { } safe)
        {
            return;
        }

        if (!_links.TryGetValue(_linkedRow, out var linksOfRow))
        {
            linksOfRow = [];
            _links[_linkedRow] = linksOfRow;
        }

        linksOfRow[column] = safe;
    }

    public void ApplyLinks(List<BlockLine> rows)
    {
        for (var index = 0; index < rows.Count && _links.Count > 0; index++)
        {
            if (!_links.Remove(_numbers[index], out var linksOfRow))
            {
                continue;
            }

            List<Link> links = [];
            var column = 0;
            foreach (var cell in rows[index].Text.AsSpan().Split('\t'))
            {
                var start = cell.Start.Value;
                var end = cell.End.Value;
                if (linksOfRow.TryGetValue(column++, out var address) && end > start)
                {
                    links.Add(new Link(start, end, address));
                }
            }

            rows[index] = rows[index] with { Links = [.. links] };
        }
    }
}
