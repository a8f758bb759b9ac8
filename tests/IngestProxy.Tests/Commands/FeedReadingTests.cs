using System.IO.Compression;
using System.Text;
using IngestProxy.Commands.Feeds;
using IngestProxy.Commands.Feeds.Reading;
using IngestProxy.Commands.Terminal;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Pipelines;

namespace IngestProxy.Tests.Commands;

public sealed class FeedReadingTests
{
    [Theory]
    [InlineData("<i>a<i>inner</i><i/></i>")]
    [InlineData("<i a='>' b=\"/>\"><!-- </i> --><?p </i> ?><![CDATA[</i>]]></i >")]
    [InlineData("<i>a < b & c <br> </b> <it's <!x </i>")]
    [InlineData("<i a='unclosed>text</i>")]
    [InlineData("<i a='<b>x</b>'/>")]
    [InlineData("<i a='1'</i>")]
    [InlineData("<i><b>misspelt</b></I>")]
    [InlineData("<i>stray</b><img/></i>")]
    public void A_record_ends_at_its_own_end_tag_whatever_it_holds(string record) =>
        Assert.Equal(
            [record, "<i a='2'/>", record],
            Cut($"<f>{record}\n<i a='2'/>{record}</f>").Select(found => found.Xml)
        );

    [Theory]
    [InlineData("/f/i", "1 2")]
    [InlineData("/f/p:i", "2")]
    [InlineData("/*/*/i", "3")]
    [InlineData("//i", "1 2 3 4")]
    [InlineData("/f//g/i", "3 4")]
    public void A_path_picks_elements_by_name_prefix_and_depth(string path, string texts) =>
        Assert.Equal(
            texts,
            string.Join(
                ' ',
                Cut("<f><i>1</i><p:i>2</p:i><g><i>3</i><g><i>4</i></g></g></f>", path)
                    .Select(found => found.Xml.Split('>')[1][0])
            )
        );

    [Fact]
    public void Records_and_their_lines_do_not_depend_on_where_a_read_ends()
    {
        const string Xml =
            "\uFEFF<?xml version='1.0'?>\r\n<!DOCTYPE f [<!-- ]> ' --><!ENTITY e ']>'>]>\r<f>\n"
            + "\r\n<i><![CDATA[]]\r\n]]></i><i/></f>";
        foreach (var reader in new[] { new StringReader(Xml), new Trickle(Xml) })
        {
            Assert.Equal(
                [(5, "<i><![CDATA[]]\n]]></i>"), (6, "<i/>")],
                Cut(reader, "/f/i").Select(found => (found.Place.Line, found.Xml))
            );
        }
    }

    [Theory]
    [InlineData("<f>\n<i/>\n</g>", "line 3. </g> does not end <f> of line 1.")]
    [InlineData("<f>\n<i/>\n", "line 3. It ends before <f> of line 1 does.")]
    [InlineData("<f>\n<i>\n<i/></f>", "line 2. The <i> that starts there has no end.")]
    [InlineData("<f><i/>\n<!-- <i/></f>", "line 2. It ends inside the markup")]
    [InlineData("{\"json\":true}", "line 1. There is text outside its root element.")]
    [InlineData("", "The feed is empty.")]
    public void Where_reading_cannot_go_on_the_line_and_the_cause_are_named(string xml, string reason) =>
        Assert.Contains(reason, Assert.Throws<CommandException>(() => Cut(xml)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("utf-8", "\uFEFF<?xml version='1.0' encoding='ISO-8859-1'?><f>é</f>", null)]
    [InlineData("utf-8", "<?xml version='1.0' encoding='ISO-8859-1'?><f>é</f>", null)]
    [InlineData("utf-8", "<?xml version='1.0' encoding='UTF-16'?><f>é</f>", null)]
    [InlineData("utf-16BE", "<?xml version='1.0'?><f>é 東</f>", null)]
    [InlineData("utf-32", "\uFEFF<f>é</f>", null)]
    [InlineData("windows-1252", "<?xml version='1.0' encoding='iso-8859-1'?><f>é €</f>", null)]
    [InlineData("shift_jis", "<?xml version='1.0' encoding='Shift_JIS'?><f>東京</f>", null)]
    [InlineData("koi8-r", "<?xml version='1.0' encoding='UTF-8'?><f>море</f>", "KOI8-R")]
    public void A_feed_is_decoded_as_its_bytes_its_declaration_or_the_user_says(
        string encoding,
        string xml,
        string? option
    ) =>
        Assert.Equal(
            xml.TrimStart('\uFEFF'),
            Read(Charset.FromLabel(encoding)!.Encoding.GetBytes(xml), option, feed => feed.Text.ReadToEnd())
        );

    [Fact]
    public void Bytes_of_another_encoding_are_marked_and_not_guessed_at() =>
        Assert.Equal(
            $"<f>caf{FeedFile.Undecodable}</f>",
            Read(Encoding.Latin1.GetBytes("<f>café</f>"), null, feed => feed.Text.ReadToEnd())
        );

    [Theory]
    [InlineData(true, "gzip data is damaged")]
    [InlineData(false, "cannot be read beyond line")]
    public void Gzip_with_a_wrong_checksum_or_without_its_end_is_an_error(bool isWhole, string reason)
    {
        using var file = new MemoryStream();
        using (var packed = new GZipStream(file, CompressionLevel.Fastest))
        {
            packed.Write(
                Encoding.UTF8.GetBytes(
                    $"<f>{string.Concat(Enumerable.Range(0, 50_000).Select(n => $"<i>{n}</i>\n"))}</f>"
                )
            );
        }

        var bytes = file.ToArray();
        bytes[^6] ^= 1;

        var fault = Assert.Throws<CommandException>(() =>
            Read(isWhole ? bytes : bytes[..^1000], null, feed => Cut(feed.Text, "/f/i"))
        );
        Assert.Contains(reason, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_id_is_remembered_with_its_first_place_as_the_table_grows()
    {
        using var seen = new SeenIds();
        var places = Enumerable
            .Range(1, 5000)
            .Select(number => new RecordPlace(2L * number, (uint)number, Feed: number % 3))
            .ToList();

        Assert.All(places, place => Assert.Null(seen.Add($"id{place.Number}", place)));
        Assert.All(places, place => Assert.Equal(place, seen.Add($"id{place.Number}", new RecordPlace(1, 9999))));
    }

    [Theory]
    [InlineData("/data/Boats.XML.gz", "feed-boats")]
    [InlineData("Price list #2.2026.rss", "feed-price-list-2.2026")]
    [InlineData("sitemap", "feed-sitemap")]
    public void The_default_index_is_named_after_the_file(string path, string index) =>
        Assert.Equal(index, FeedJob.IndexFor(path));

    private static List<FeedRecord> Cut(string xml, string path = "/f/i") => Cut(new StringReader(xml), path);

    private static List<FeedRecord> Cut(TextReader feed, string path)
    {
        var cutter = new RecordCutter(feed, new RecordPath(path, null), new PipelineOptions());
        List<FeedRecord> records = [];
        while (cutter.Next() is { } record)
        {
            records.Add(record);
        }

        return records;
    }

    private static T Read<T>(byte[] bytes, string? encoding, Func<FeedFile, T> read)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, bytes);
            using var feed = FeedFile.Open(path, Charset.FromLabel(encoding));
            return read(feed);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private sealed class Trickle(string text) : StringReader(text)
    {
        public override int Read(Span<char> buffer) => base.Read(buffer[..1]);
    }
}
