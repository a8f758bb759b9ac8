using System.IO.Compression;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Tests.Containers;

public sealed class BoundedZipTests
{
    private static readonly string Counting = string.Join(' ', Enumerable.Range(0, 20_000));

    [Fact]
    public void An_entry_is_found_in_any_letter_case_and_with_either_slash() =>
        Assert.Equal("one", Read(Build.Zip((@"Folder\Part.XML", "one")), "folder/part.xml"));

    [Theory]
    [InlineData(CompressionLevel.Fastest, false)]
    [InlineData(CompressionLevel.Fastest, true)]
    [InlineData(CompressionLevel.NoCompression, false)]
    [InlineData(CompressionLevel.NoCompression, true)]
    public void A_truncated_zip_gives_its_whole_entries_and_the_start_of_the_cut_one(
        CompressionLevel level,
        bool streamed
    )
    {
        var zip = Build.Zip(level, streamed, ("inner.zip", Build.Zip(("a", "inner"))), ("a", "outer"), ("b", Counting));
        var cut = zip[..(zip.Length / 2)];

        Assert.Equal("outer", Read(cut, "a"));
        var start = Read(cut, "b");
        Assert.StartsWith("0 1 2 3", start, StringComparison.Ordinal);
        Assert.StartsWith(start, Counting, StringComparison.Ordinal);
    }

    [Fact]
    public void Bytes_in_front_of_a_zip_do_not_hide_its_entries() =>
        Assert.Equal("one", Read([.. "junk"u8, .. Build.Zip(("a", "one"))], "a"));

    [Fact]
    public void An_entry_that_unpacks_past_the_limit_names_the_setting()
    {
        var fault = Assert.Throws<ExtractionException>(() => Read(Build.Zip(("a", Counting)), "a", limit: 1000));

        Assert.Equal(ExtractionFailure.LimitExceeded, fault.Failure);
        Assert.Contains("Extraction:MaxInflatedBytes", fault.Message, StringComparison.Ordinal);
    }

    private static string Read(byte[] zip, string name, long limit = long.MaxValue)
    {
        var entry = new BoundedZip(zip, new ExtractionBudget(new ExtractionOptions { MaxInflatedBytes = limit })).Open(
            name
        );
        Assert.NotNull(entry);
        using var reader = new StreamReader(entry);
        return reader.ReadToEnd();
    }
}
