using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>A document's lists (17.9), and how far each has counted.</summary>
internal sealed class Numbering
{
    public const int Levels = 9;

    private readonly Dictionary<int, Definition> _definitions = [];
    private readonly Dictionary<string, Definition> _byStyle = [];
    private readonly Dictionary<int, Instance> _instances = [];

    /// <summary>No lists yet, for a format that states them in another way.</summary>
    public Numbering()
    {
    }

    public Numbering(PartReader xml)
    {
        while (xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name == "abstractNum" && xml.Number("abstractNumId") is { } definition) _definitions[definition] = ReadDefinition(xml);
            else if (xml.Name == "num" && xml.Number("numId") is { } instance) _instances[instance] = ReadInstance(xml);
        }
    }

    public void Define(int definition, int depth, ListLevel level)
    {
        if (!_definitions.TryGetValue(definition, out var known)) known = _definitions[definition] = new Definition();
        known.Levels[depth] = level;
    }

    public void Use(int list, int definition) => _instances[list] = new Instance { Definition = definition };

    /// <summary>Gives a list that is in use a level of its own, or a number at which that level starts again.</summary>
    public void Override(int list, int depth, ListLevel? level, int? restart)
    {
        if (depth < Levels) (_instances[list].Overrides[depth], _instances[list].Restarts[depth]) = (level, restart);
    }

    /// <summary>Counts one more item of a list, and writes its label and a space.</summary>
    public void WriteNext(int list, int depth, TextSink text)
    {
        if (depth is < 0 or >= Levels || !_instances.TryGetValue(list, out var instance)) return;
        if (!_definitions.TryGetValue(instance.Definition, out var definition)) return;
        if (definition.TakenFromStyle is { } style) definition = _byStyle.GetValueOrDefault(style, definition);

        ListLevel LevelAt(int index) => instance.Overrides[index] ?? definition.Levels[index] ?? ListLevel.Unlabelled;

        // Lists that share a definition count on together, unless one restarts it (17.9.26).
        var counts = definition.Counts;
        for (var above = 0; above < depth; above++) counts[above] ??= LevelAt(above).Start;
        counts[depth] = instance.Restarts[depth] ?? counts[depth] + 1 ?? LevelAt(depth).Start;
        instance.Restarts[depth] = null;
        for (var below = depth + 1; below < Levels; below++)
        {
            if (depth < (LevelAt(below).RestartsAfter ?? below)) counts[below] = null;
        }

        var level = LevelAt(depth);
        var label = level.Format == "bullet" ? "\u00B7" : level.Label;
        var before = text.Length;
        for (var i = 0; i < label.Length; i++)
        {
            if (label.AsSpan(i) is not ['%', >= '1' and <= '9', ..])
            {
                text.Append(label[i]);
                continue;
            }

            var index = label[++i] - '1';
            text.Append(ListNumber.Format(counts[index] ?? LevelAt(index).Start, level.IsLegal ? "decimal" : LevelAt(index).Format));
        }

        if (text.Length > before) text.Append(' ');
    }

    private Definition ReadDefinition(PartReader xml)
    {
        var definition = new Definition();
        for (var scope = xml.Enter(); xml.NextChild(scope);)
        {
            if (xml.Name == "lvl" && xml.Number("ilvl") is int depth and >= 0 and < Levels) definition.Levels[depth] = ListLevel.Read(xml);
            else if (xml.Name == "numStyleLink") definition.TakenFromStyle = xml["val"];
            else if (xml.Name == "styleLink" && xml["val"] is { } style) _byStyle[style] = definition;
        }

        return definition;
    }

    private static Instance ReadInstance(PartReader xml)
    {
        var instance = new Instance();
        for (int scope = xml.Enter(), depth = 0; xml.NextDescendant(scope);)
        {
            if (xml.Name == "abstractNumId") instance.Definition = xml.Number("val") ?? -1;
            else if (xml.Name == "lvlOverride") depth = Math.Clamp(xml.Number("ilvl") ?? 0, 0, Levels - 1);
            else if (xml.Name == "startOverride") instance.Restarts[depth] = xml.Number("val");
            else if (xml.Name == "lvl") instance.Overrides[depth] = ListLevel.Read(xml);
        }

        return instance;
    }

    private sealed class Definition
    {
        public ListLevel?[] Levels { get; } = new ListLevel?[Numbering.Levels];

        public int?[] Counts { get; } = new int?[Numbering.Levels];

        public string? TakenFromStyle { get; set; }
    }

    private sealed class Instance
    {
        public int Definition { get; set; } = -1;

        public ListLevel?[] Overrides { get; } = new ListLevel?[Levels];

        public int?[] Restarts { get; } = new int?[Levels];
    }
}
