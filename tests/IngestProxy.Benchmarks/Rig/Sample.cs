using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Load;

namespace IngestProxy.Benchmarks.Rig;

/// <summary>A file, its kind, and the source that the proxy makes of it.</summary>
internal sealed record Sample(Document File, string Format, string Extracted)
{
    public const string LongPdf = "pdf of 50+ pages";

    /// <summary>Writes text as a client would, without needless escapes.</summary>
    public static readonly JsonSerializerOptions Plain = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    // The first part of a media type that fits names the format.
    private static readonly (string Part, string Format)[] Formats =
    [
        ("pdf", "pdf"),
        ("sheet.binary", "xlsb"),
        ("wordprocessingml", "docx"),
        ("ms-word.", "docx"),
        ("spreadsheetml", "xlsx"),
        ("ms-excel.", "xlsx"),
        ("presentationml", "pptx"),
        ("ms-powerpoint.", "pptx"),
        ("msword", "doc"),
        ("ms-excel", "xls"),
        ("ms-powerpoint", "ppt"),
        ("opendocument", "odf"),
        ("vnd.apple", "iwork"),
        ("epub", "epub"),
        ("rtf", "rtf"),
        ("html", "html"),
        ("xml", "xml"),
        ("text/", "text"),
    ];

    /// <summary>
    /// Keeps the files that both sides get text from, since one that a side gives up on costs it next to nothing.
    /// </summary>
    public static Sample[] Survey(Bench bench)
    {
        List<Sample> samples = [];
        var onlyOurs = 0;
        var onlyTheirs = 0;
        var neither = 0;
        var ourCharacters = 0L;
        var theirCharacters = 0L;
        foreach (var file in bench.Documents)
        {
            Interruption.ThrowIfCome();
            var source = Bulks.Source(file);
            var ours = WithText(bench.Proxy.Url.Simulate(Steps.Attachment($"{Steps.Fields},\"pages\""), source));
            var theirs = bench.Node.RunsAttachment ? WithText(bench.Node.Url.Simulate(Steps.Extract, source)) : ours;
            if (ours is null || theirs is null)
            {
                _ =
                    ours is not null ? onlyOurs++
                    : theirs is not null ? onlyTheirs++
                    : neither++;
                continue;
            }

            var format = FormatOf(ours);
            ours.Remove("pages");
            samples.Add(new Sample(file, format, ours.Parent!.ToJsonString(Plain)));
            (ourCharacters, theirCharacters) = (
                ourCharacters + Text(ours).Length,
                theirCharacters + Text(theirs).Length
            );
        }

        if (samples.Count == 0)
        {
            throw new BenchmarkException($"none of the {bench.Documents.Length} files gives text on both sides");
        }

        var megabytes = samples.Sum(sample => sample.File.Bytes.Length / 1e6);
        var count = $"{samples.Count} of {bench.Documents.Length} files count, of {megabytes:0.0} MB.";
        bench.Notes.Add(
            bench.Node.RunsAttachment
                ? $"{count} The proxy gets {ourCharacters:N0} characters from them, and Tika {theirCharacters:N0}."
                    + $" Left out for failing or giving no text: {onlyOurs} in Tika, "
                    + $"{onlyTheirs} in the proxy, {neither} in both."
                : $"{count} The others fail or give no text."
        );
        return [.. samples];
    }

    private static JsonObject? WithText(JsonObject? source) =>
        source?["attachment"] is JsonObject fields && Text(fields) != "" ? fields : null;

    private static string Text(JsonObject fields) => ((string?)fields["content"] ?? "").Trim();

    private static string FormatOf(JsonObject fields)
    {
        var type = (string?)fields["content_type"] ?? "";
        var format = Formats.FirstOrDefault(known => type.Contains(known.Part, StringComparison.Ordinal)).Format
            ?? "other";

        // A scan has as many pages, but next to no text.
        return format == "pdf" && (int?)fields["pages"] >= 50 && Text(fields).Length >= 20_000 ? LongPdf : format;
    }
}
