namespace IngestProxy.Pipelines.Processors.Xml.Plain;

/// <summary>A stretch of the XML's bytes.</summary>
internal readonly record struct Stretch(int Start, int Length)
{
    public Span<byte> In(Span<byte> xml) => xml.Slice(Start, Length);
}

/// <summary>
/// An element or an attribute. Nodes refer to each other by their places in one array. The root element is at place 0
/// and is nobody's member, so 0 also stands for none.
/// </summary>
internal struct PlainNode
{
    public const int None = 0;

    public Stretch Name;

    /// <summary>An attribute's value, or an element's text without the white space around it.</summary>
    public Stretch Text;

    public bool IsAttribute;

    /// <summary>The first of its attributes and children that is written.</summary>
    public int FirstMember;

    /// <summary>Of the first member with a name: the first one with the next name.</summary>
    public int NextName;

    /// <summary>The next member with the same name.</summary>
    public int NextRepeat;

    /// <summary>Of the first member with a name: the last one with that name.</summary>
    public int LastRepeat;

    public readonly bool IsEmptyElement => !IsAttribute && FirstMember == None && Text.Length == 0;
}
