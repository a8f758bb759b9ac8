namespace IngestProxy.Pipelines.Processors.Xml.Plain;

/// <summary>A range of the XML's bytes.</summary>
internal readonly record struct XmlRange(int Start, int Length)
{
    public Span<byte> In(Span<byte> xml) => xml.Slice(Start, Length);
}

/// <summary>
/// An element or an attribute. Nodes refer to each other by their indices in one array. The root element has index 0
/// and is no element's member, so 0 also stands for none.
/// </summary>
internal struct PlainNode
{
    public const int None = 0;

    public XmlRange Name;

    /// <summary>An attribute's value, or an element's text without the white space around it.</summary>
    public XmlRange Text;

    public bool IsAttribute;

    /// <summary>The first of the element's attributes and children that is written.</summary>
    public int FirstMember;

    /// <summary>The first member with the next name. Only the first member of each name has this link.</summary>
    public int NextName;

    /// <summary>The next member with the same name.</summary>
    public int NextRepeat;

    /// <summary>The last member with the same name. Only the first member of each name has this link.</summary>
    public int LastRepeat;

    public readonly bool IsEmptyElement => !IsAttribute && FirstMember == None && Text.Length == 0;
}
