using System.Buffers;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>
/// The table of strings (18.4.9), read only as far as cells have asked for. Excel writes it in the order of first use.
/// </summary>
/// <param name="xml">Disposed of with this table.</param>
/// <param name="budget">Is told when a cell asks for a string that the table lacks.</param>
internal sealed class SharedStrings(PartReader xml, ExtractionBudget budget) : IDisposable
{
    private readonly ArrayBufferWriter<char> _characters = new();
    private readonly List<int> _bounds = [0];
    private readonly Dictionary<int, int> _firstRuns = [];

    /// <summary>Empty for a string that the table lacks.</summary>
    public ReadOnlySpan<char> this[int index]
    {
        get
        {
            while (index >= _bounds.Count - 1 && xml.NextDescendant(PartReader.Document, "si"))
            {
                var firstRun = RichText.Read(xml, _characters);
                if (firstRun != int.MaxValue)
                {
                    _firstRuns[_bounds.Count - 1] = firstRun;
                }

                _bounds.Add(_characters.WrittenCount);
            }

            if (index >= 0 && index < _bounds.Count - 1)
            {
                return _characters.WrittenSpan[_bounds[index].._bounds[index + 1]];
            }

            budget.NoteGap(Gaps.Damaged);
            return [];
        }
    }

    /// <summary>Where the first run with a font of its own starts in a string that has been read.</summary>
    public int FirstRunOf(int index) => _firstRuns.GetValueOrDefault(index, int.MaxValue);

    public void Dispose() => xml.Dispose();
}
