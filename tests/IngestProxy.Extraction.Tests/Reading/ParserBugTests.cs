using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;
using IngestProxy.Extraction.Tests.Containers;

namespace IngestProxy.Extraction.Tests.Reading;

public sealed class ParserBugTests
{
    [Fact]
    public void A_bug_is_not_called_damage_and_has_a_stack_that_does_not_quote_the_file()
    {
        var fault = Record.Exception(() =>
            new FaultyParser().Extract(new DocumentInput("secret"u8.ToArray()), NewContext())
        );

        var failure = ParserFaults.Classify("text/plain", fault!);

        Assert.Equal(ExtractionFailure.Bug, failure.Failure);
        Assert.Contains(
            $"{nameof(FaultyParser)}.{nameof(FaultyParser.Extract)}",
            failure.BugStack,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("secret", failure.Message + failure.BugStack, StringComparison.Ordinal);
        Assert.Equal(
            ExtractionFailure.Unreadable,
            ParserFaults.Classify("text/plain", new InvalidDataException()).Failure
        );
    }

    [Fact]
    public void A_bug_in_a_file_inside_another_costs_only_that_file_and_is_still_reported()
    {
        var context = NewContext();

        context.Extract(new DocumentInput(Build.Zip(("a.txt", "Ebb"), ("b.html", "<html>Flood</html>"))));

        Assert.Contains("Flood", context.Text.ToString(), StringComparison.Ordinal);
        Assert.Equal(Gaps.Damaged, context.Budget.Gaps);
        Assert.StartsWith("System.FormatException", context.Budget.BugStack, StringComparison.Ordinal);
    }

    [Fact]
    public void A_stream_that_starts_at_the_last_sector_number_is_empty()
    {
        const int FirstSectorAt = 116;
        var file = Build.Ole(("Large", new byte[5000]));
        var entry = file.AsSpan().IndexOf("L\0a\0r\0g\0e\0"u8);
        BitConverter.GetBytes(int.MaxValue).CopyTo(file, entry + FirstSectorAt);
        using var sectors = new CompoundSectors(new ByteRange(file));

        Assert.True(sectors.Read(new ByteRange(file.AsMemory(entry, 128)), int.MaxValue).IsEmpty);
    }

    private static ExtractionContext NewContext() =>
        new(
            new ExtractionRequest(),
            new TextSink(1000),
            new ExtractionBudget(new ExtractionOptions()),
            new FaultyParser()
        );

    // It takes the place of the parser for plain text.
    private sealed class FaultyParser : IFormatExtractor, IFormatRegistry
    {
        public void Extract(DocumentInput input, ExtractionContext context) =>
            throw new FormatException("secret is no number");

        public IFormatExtractor? Find(string mediaType) =>
            mediaType == "text/plain" ? this : FormatRegistry.Instance.Find(mediaType);

        public IFormatExtractor? FindAsInElasticsearch(string mediaType) => Find(mediaType);
    }
}
