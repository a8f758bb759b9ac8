using System.Text;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Tests.Structure;

/// <summary>Gets Markdown and passages, and sees to it that asking for them leaves the plain text as it is.</summary>
internal static class Structured
{
    public static FieldSet Fields { get; } = FieldSet.Of(Field.Markdown, Field.Passages);

    public static ExtractionResult Read(
        byte[] file,
        ExtractionRequest? request = null,
        ExtractionOptions? options = null
    )
    {
        request ??= new ExtractionRequest();
        var plain = Reader.Read(file, request, options);
        var structured = Reader.Read(file, request with { Fields = request.Fields.With(Fields) }, options);
        Assert.Equal((plain.Text, plain.Gaps), (structured.Text, structured.Gaps));
        return structured;
    }

    public static string Markdown(byte[] file, ExtractionRequest? request = null, ExtractionOptions? options = null) =>
        Read(file, request, options).Details.Markdown ?? "";

    public static string Markdown(string file, string? name = null) =>
        Markdown(Encoding.UTF8.GetBytes(file), new ExtractionRequest { Name = name });

    /// <summary>Each passage as <c>file|pages|headings|text</c>.</summary>
    public static IEnumerable<string> Passages(
        byte[] file,
        ExtractionRequest? request = null,
        ExtractionOptions? options = null
    ) => Read(file, request, options).Details.Passages.Select(Describe);

    public static string Describe(Passage passage) =>
        $"{passage.File}|{passage.Page}{(passage.PageEnd == passage.Page ? "" : $"-{passage.PageEnd}")}"
        + $"|{string.Join(" > ", passage.Headings)}|{passage.Text}";

    /// <summary>The result for an extractor that reports these events.</summary>
    public static ExtractionResult Of(
        Action<TextSink> report,
        int passageChars = 1500,
        int overlap = 0,
        int maxChars = -1
    )
    {
        var request = new ExtractionRequest
        {
            Fields = Fields,
            MaxChars = maxChars,
            Passages = new PassageOptions(passageChars, overlap),
        };
        var sink = request.CreateSink();
        report(sink);
        return ResultBuilder.Build(
            "text/plain",
            sink,
            new DocumentMetadata(),
            new Outline(sink, request.Lists),
            request
        );
    }

    public static void Heading(this TextSink sink, int level, string text)
    {
        sink.MarkHeading(level);
        sink.AppendBlock(text);
    }

    public static void Item(this TextSink sink, int depth, string label, string text)
    {
        sink.MarkListItem(depth, label);
        sink.AppendBlock(text);
    }

    public static void Row(this TextSink sink, params string[] cells)
    {
        foreach (var cell in cells)
        {
            sink.StartCell();
            sink.Append(cell);
        }

        sink.EndRow();
    }
}
