using System.IO.Compression;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>The OLE objects of a presentation ([MS-PPT] 2.10). Each gives its text once.</summary>
internal sealed class PptObjects
{
    private readonly PersistObjects _persisted;
    private readonly Dictionary<int, int> _persistIds = [];

    public PptObjects(PersistObjects persisted)
    {
        _persisted = persisted;
        foreach (var entry in persisted.Document.Child(PptType.ObjectList).Children)
        {
            if (entry.Child(PptType.OleObject) is { Exists: true, Data: var atom })
            {
                _persistIds[atom.I32(8)] = atom.I32(16);
            }
        }
    }

    public void Write(int id, ExtractionContext context)
    {
        if (!(context.FollowsEmbedded || context.ListsEmbedded) || !_persistIds.Remove(id, out var persistId))
        {
            return;
        }

        if (_persisted[persistId] is not { Type: PptType.OleStorage } record)
        {
            return;
        }

        // 2.10.34: a compressed storage starts with its size.
        using var packed = new MemoryReadStream(record.Data.Cut(record.Instance == 1 ? sizeof(int) : 0).Memory);
        using var content = new UnpackingStream(
            record.Instance == 1 ? new ZLibStream(packed, CompressionMode.Decompress) : packed,
            context.Budget
        );
        using var spool = new Spool();
        var input = new DocumentInput(spool.Fill(content));
        if (content.IsDamaged)
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }

        using var storage = new CompoundFile(input);
        if (
            context.FollowsEmbedded
            && storage.Names.Contains("CONTENTS")
            && OleDetector.Detect(storage) == OleDetector.Wrapper
        )
        {
            EmbeddedObjects.Write(storage, $"{id}", context);
        }
        else
        {
            context.ExtractEmbedded(input, $"{id}");
        }
    }
}
