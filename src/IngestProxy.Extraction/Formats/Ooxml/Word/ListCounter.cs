using System.Text;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>How far each of a document's lists has counted.</summary>
internal sealed class ListCounter(Numbering lists)
{
    private readonly Dictionary<Numbering.Definition, int?[]> _counts = [];
    private readonly HashSet<(Numbering.Instance List, int Depth)> _restarted = [];

    /// <summary>Counts one more item, and writes its label and a space for the plain text alone.</summary>
    public void WriteNext(int list, int depth, TextSink text)
    {
        if (Next(list, depth) is { } label)
        {
            text.AppendPlainOnly($"{label} ");
        }
    }

    /// <summary>Counts one more item of a list.</summary>
    /// <returns>Its label, or null if it has none.</returns>
    public string? Next(int list, int depth)
    {
        if (depth is < 0 or >= Numbering.Levels || lists.Find(list) is not var (instance, definition))
        {
            return null;
        }

        ListLevel LevelAt(int index) => instance.Overrides[index] ?? definition.Levels[index] ?? ListLevel.Unlabelled;

        // Lists that share a definition count on together, unless one restarts it (17.9.26).
        if (!_counts.TryGetValue(definition, out var counts))
        {
            _counts[definition] = counts = new int?[Numbering.Levels];
        }

        for (var above = 0; above < depth; above++)
        {
            counts[above] ??= LevelAt(above).Start;
        }

        var restarts = instance.Restarts[depth] is not null && _restarted.Add((instance, depth));
        counts[depth] = restarts ? instance.Restarts[depth] : counts[depth] + 1 ?? LevelAt(depth).Start;
        for (var below = depth + 1; below < Numbering.Levels; below++)
        {
            if (depth < (LevelAt(below).RestartsAfter ?? below))
            {
                counts[below] = null;
            }
        }

        var level = LevelAt(depth);
        if (level.Format == "bullet")
        {
            return "\u00B7";
        }

        var label = new StringBuilder();
        for (var at = 0; at < level.Label.Length; at++)
        {
            if (level.Label.AsSpan(at) is not ['%', >= '1' and <= '9', ..])
            {
                label.Append(level.Label[at]);
                continue;
            }

            var index = level.Label[++at] - '1';
            var format = level.IsLegal ? "decimal" : LevelAt(index).Format;
            label.Append(ListNumber.Format(counts[index] ?? LevelAt(index).Start, format));
        }

        return label.Length > 0 ? label.ToString() : null;
    }
}
