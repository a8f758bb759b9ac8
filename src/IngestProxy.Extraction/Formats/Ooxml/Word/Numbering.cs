using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>A document's lists (17.9).</summary>
internal sealed class Numbering
{
    public const int Levels = 9;

    private readonly Dictionary<int, Definition> _definitions = [];
    private readonly Dictionary<string, Definition> _byStyle = [];
    private readonly Dictionary<int, Instance> _instances = [];

    /// <summary>No lists yet, for a format that states them in another way.</summary>
    public Numbering() { }

    public Numbering(PartReader xml)
    {
        while (xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name == "abstractNum" && xml.Number("abstractNumId") is { } definition)
            {
                _definitions[definition] = ReadDefinition(xml);
            }
            else if (xml.Name == "num" && xml.Number("numId") is { } instance)
            {
                _instances[instance] = ReadInstance(xml);
            }
        }
    }

    public void Define(int definition, int depth, ListLevel level)
    {
        if (!_definitions.TryGetValue(definition, out var known))
        {
            known = _definitions[definition] = new Definition();
        }

        known.Levels[depth] = level;
    }

    public void Use(int list, int definition) => _instances[list] = new Instance { Definition = definition };

    /// <summary>Gives a list that is in use a level of its own, or a number at which that level starts again.</summary>
    public void Override(int list, int depth, ListLevel? level, int? restart)
    {
        if (depth < Levels)
        {
            _instances[list].Overrides[depth] = level;
            _instances[list].Restarts[depth] = restart;
        }
    }

    /// <returns>Null if there is no such list.</returns>
    public (Instance List, Definition Definition)? Find(int list)
    {
        if (!_instances.TryGetValue(list, out var instance))
        {
            return null;
        }

        if (!_definitions.TryGetValue(instance.Definition, out var definition))
        {
            return null;
        }

        if (definition.TakenFromStyle is { } style)
        {
            definition = _byStyle.GetValueOrDefault(style, definition);
        }

        return (instance, definition);
    }

    /// <summary>The level of a list that names a paragraph style as its own (17.9.23).</summary>
    public int? LevelOfStyle(int list, string? style)
    {
        if (style is null || Find(list) is not var (_, definition))
        {
            return null;
        }

        return Array.FindIndex(definition.Levels, level => level?.Style == style) is >= 0 and var depth ? depth : null;
    }

    private Definition ReadDefinition(PartReader xml)
    {
        var definition = new Definition();
        for (var scope = xml.Enter(); xml.NextChild(scope); )
        {
            if (xml.Name == "lvl" && xml.Number("ilvl") is int depth and >= 0 and < Levels)
            {
                definition.Levels[depth] = ListLevel.Read(xml);
            }
            else if (xml.Name == "numStyleLink")
            {
                definition.TakenFromStyle = xml["val"];
            }
            else if (xml.Name == "styleLink" && xml["val"] is { } style)
            {
                _byStyle[style] = definition;
            }
        }

        return definition;
    }

    private static Instance ReadInstance(PartReader xml)
    {
        var instance = new Instance();
        for (int scope = xml.Enter(), depth = 0; xml.NextDescendant(scope); )
        {
            if (xml.Name == "abstractNumId")
            {
                instance.Definition = xml.Number("val") ?? -1;
            }
            else if (xml.Name == "lvlOverride")
            {
                depth = Math.Clamp(xml.Number("ilvl") ?? 0, 0, Levels - 1);
            }
            else if (xml.Name == "startOverride")
            {
                instance.Restarts[depth] = xml.Number("val");
            }
            else if (xml.Name == "lvl")
            {
                instance.Overrides[depth] = ListLevel.Read(xml);
            }
        }

        return instance;
    }

    internal sealed class Definition
    {
        public ListLevel?[] Levels { get; } = new ListLevel?[Numbering.Levels];

        public string? TakenFromStyle { get; set; }
    }

    internal sealed class Instance
    {
        public int Definition { get; set; } = -1;

        public ListLevel?[] Overrides { get; } = new ListLevel?[Levels];

        public int?[] Restarts { get; } = new int?[Levels];
    }
}
