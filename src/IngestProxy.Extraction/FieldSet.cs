namespace IngestProxy.Extraction;

/// <summary>A set of <see cref="Field"/>s, one bit each.</summary>
internal readonly record struct FieldSet(ulong Bits)
{
    /// <summary>The fields that Elasticsearch writes when none are named.</summary>
    public static FieldSet Default { get; } = new((1UL << (int)Field.Name) - 1);

    /// <summary>Whether any of these fields is made from the file's text.</summary>
    public bool NeedsText =>
        Contains(Field.Content) || Contains(Field.ContentLength) || Contains(Field.Language) || Contains(Field.Truncated)
        || Contains(Field.Gaps) || NeedsOutline;

    /// <summary>Whether it matters which page or embedded file a piece of the text belongs to.</summary>
    public bool NeedsOutline => Contains(Field.PageTexts) || Contains(Field.Embedded);

    public static FieldSet Of(params IEnumerable<Field> fields) => fields.Aggregate(default(FieldSet), (set, field) => set.With(field));

    public bool Contains(Field field) => (Bits & (1UL << (int)field)) != 0;

    public FieldSet With(Field field) => new(Bits | (1UL << (int)field));

    public FieldSet With(FieldSet others) => new(Bits | others.Bits);
}
