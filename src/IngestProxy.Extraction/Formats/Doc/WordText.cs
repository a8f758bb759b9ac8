using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Ooxml.Word;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>What all stories of a document share.</summary>
internal sealed class WordText(WordFile file, CompoundFile container, ExtractionBudget budget, bool wantsStructure)
{
    private ByteRange? _data;

    public WordFile File => file;

    public PieceTable Pieces { get; } = new(file);

    public Formatting Formatting { get; } = new(file, wantsStructure);

    public Numbering Numbering { get; } = ListTables.Read(file);

    /// <summary>
    /// The stream of pictures and form fields. The plain text needs none of it, so its damage is no gap.
    /// </summary>
    public ByteRange Data
    {
        get
        {
            var gaps = budget.Gaps;
            _data ??= file.IsEncrypted ? default(ByteRange) : container.Read("Data");
            budget.Gaps = gaps;
            return _data.Value;
        }
    }
}
