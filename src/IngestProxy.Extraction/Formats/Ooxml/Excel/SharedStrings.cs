using System.Buffers;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>The table of strings (18.4.9), read only as far as cells have asked for. Excel writes it in the order of first use.</summary>
/// <param name="xml">Disposed of with this table.</param>
internal sealed class SharedStrings(PartReader xml) : IDisposable
{
    private readonly ArrayBufferWriter<char> _characters = new();
    private readonly List<int> _bounds = [0];

    /// <summary>Empty for a string that the table lacks.</summary>
    public ReadOnlySpan<char> this[int index]
    {
        get
        {
            while (index >= _bounds.Count - 1 && xml.NextDescendant(PartReader.Document, "si"))
            {
                RichText.Read(xml, _characters);
                _bounds.Add(_characters.WrittenCount);
            }

            return index >= 0 && index < _bounds.Count - 1 ? _characters.WrittenSpan[_bounds[index].._bounds[index + 1]] : [];
        }
    }

    public void Dispose() => xml.Dispose();
}
