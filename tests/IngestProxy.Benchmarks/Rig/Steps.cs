namespace IngestProxy.Benchmarks.Rig;

/// <summary>The pipelines, which are the same on both sides.</summary>
internal static class Steps
{
    /// <summary>The default fields that every engine's processor has.</summary>
    public const string Fields =
        """ "content","title","author","keywords","date","content_type","content_length","language" """;

    public const string Drop = """{"drop":{}}""";

    public static readonly string Extract = Attachment(Fields);

    /// <summary>
    /// The node drops the document on both sides, so it does all that it would with it but for Lucene's part.
    /// </summary>
    public static readonly string ExtractAndDrop = $"{Extract},{Drop}";

    // OpenSearch has no remove_binary.
    public static string Attachment(string fields, int characters = 100_000) =>
        $$$"""{"attachment":{"field":"data","properties":[{{{fields}}}],"indexed_chars":{{{characters}}}}},{"remove":{"field":"data"}}""";
}
