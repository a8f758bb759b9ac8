namespace IngestProxy.Extraction;

/// <summary>A set of <see cref="Field"/>s, one bit each.</summary>
internal readonly record struct FieldSet(ulong Bits)
{
    /// <summary>
    /// The plain text, and the properties that many formats have: every field before <see cref="Field.Name"/>.
    /// </summary>
    public static FieldSet Default { get; } = new((1UL << (int)Field.Name) - 1);

    /// <summary>Whether any of these fields is made from the file's text.</summary>
    public bool NeedsText =>
        NeedsPlainText || Contains(Field.Language) || Contains(Field.Truncated) || Contains(Field.Gaps) || NeedsOutline;

    /// <summary>Whether the caller wants the plain text itself, or its length.</summary>
    public bool NeedsPlainText => Contains(Field.Content) || Contains(Field.ContentLength);

    /// <summary>Whether it matters which page or embedded file a piece of the text belongs to.</summary>
    public bool NeedsOutline => Contains(Field.PageTexts) || Contains(Field.Embedded) || NeedsStructure;

    /// <summary>Whether headings, lists and tables matter.</summary>
    public bool NeedsStructure => Contains(Field.Markdown) || Contains(Field.Passages);

    public static FieldSet Of(params IEnumerable<Field> fields) =>
        fields.Aggregate(default(FieldSet), (set, field) => set.With(field));

    public bool Contains(Field field) => (Bits & (1UL << (int)field)) != 0;

    public FieldSet With(Field field) => new(Bits | (1UL << (int)field));

    public FieldSet With(FieldSet others) => new(Bits | others.Bits);
}
