using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using IngestProxy.Extraction.Tests.Containers;
using Org.BouncyCastle.Crypto.Generators;
using Org.BouncyCastle.Crypto.Parameters;

namespace IngestProxy.Extraction.Tests.Formats.OpenDocument;

public sealed class OpenDocumentTests
{
    private const string Text = "application/vnd.oasis.opendocument.text";

    [Theory]
    [InlineData(
        "<text:h>Ti<text:span>tle</text:span></text:h><text:p>a<text:s/>b<text:tab/>c<text:line-break/>d</text:p>",
        "Title\na b\tc\nd\n"
    )]
    [InlineData("<text:p>steam\u00ADship\n   ahoy</text:p>", "steamship ahoy\n")]
    [InlineData(
        "<text:p>word<text:note><text:note-citation>1</text:note-citation><text:p>note</text:p></text:note>on</text:p>",
        "word 1\nnote\non\n"
    )]
    [InlineData(
        "<text:p>a<office:annotation><dc:date>2020</dc:date><text:p>remark</text:p></office:annotation></text:p>",
        "a\nremark\n"
    )]
    [InlineData(
        "<text:p><draw:frame><draw:text-box><text:p>box</text:p></draw:text-box>"
            + "<svg:desc>alt</svg:desc></draw:frame></text:p>",
        "box\nalt\n"
    )]
    [InlineData(
        "<text:p><text:ruby><text:ruby-base>東</text:ruby-base>"
            + "<text:ruby-text>とう</text:ruby-text></text:ruby>京</text:p>",
        "東京\nとう \n"
    )]
    [InlineData("<text:p>cut he", "cut he\n")]
    public void A_document_gives_its_whole_text_with_words_unbroken(string body, string expected) =>
        Assert.Equal(expected, Reader.Read(Package(Text, "<office:text>" + body)).Text);

    [Theory]
    [InlineData(Text + "-template")]
    [InlineData("application/vnd.sun.xml.writer")]
    public void Headers_formulas_and_embedded_files_follow_the_body(string type) =>
        Assert.Equal(
            "body\nheader\nx = 2\nobject\n",
            Reader
                .Read(
                    Package(
                        type,
                        "<text:p>body</text:p>",
                        (
                            "styles.xml",
                            "<d><style:header><text:p>header<text:page-number>9</text:page-number></text:p></style:header></d>"
                        ),
                        (
                            "Object 1/content.xml",
                            "<math><mi>x</mi><mo>=</mo><mn>2</mn><annotation>x = 2</annotation></math>"
                        ),
                        ("Object 2", @"{\rtf1 object}")
                    )
                )
                .Text
        );

    [Fact]
    public void A_cell_that_repeats_a_billion_times_is_written_once_and_all_sheets_are_counted()
    {
        const string Sheet = """
            <table:table><table:table-row table:number-rows-repeated="1000000">
            <table:table-cell table:number-columns-repeated="1000"><text:p>cell</text:p></table:table-cell></table:table-row></table:table>
            """;
        var file = Package(
            "application/vnd.oasis.opendocument.spreadsheet",
            $"<office:spreadsheet>{Sheet}{Sheet}{Sheet}"
        );

        Assert.Equal("\tcell\n\tcell\n\tcell\n", Reader.Read(file).Text);
        Assert.Equal(
            3,
            Reader.Read(file, new ExtractionRequest { MaxChars = 2, Fields = FieldSet.Default.With(Field.Pages) }).Pages
        );
    }

    [Fact]
    public void Properties_are_those_that_Tika_gives()
    {
        var result = Reader.Read(
            Package(
                Text,
                "",
                (
                    "meta.xml",
                    """
                    <m><office:meta><meta:initial-creator>first</meta:initial-creator><dc:creator>last</dc:creator><dc:title>Plan</dc:title>
                    <dc:subject>topic</dc:subject><meta:keyword>a</meta:keyword><meta:keyword>b</meta:keyword>
                    <meta:creation-date>2024-05-01T10:00:00Z</meta:creation-date><dc:date>2024-06-01T10:00:00Z</dc:date>
                    <meta:document-statistic meta:page-count="7"/></office:meta></m>
                    """
                )
            )
        );

        Field[] fields = [Field.Author, Field.Title, Field.Description, Field.Keywords, Field.Date, Field.Modified];
        Assert.Equal(
            ["last", "Plan", "topic", "a, b", "2024-05-01T10:00:00Z", "2024-06-01T10:00:00Z"],
            fields.Select(name => result.Metadata[name])
        );
        Assert.Equal(7, result.Pages);
    }

    [Theory]
    [InlineData("UTF-8")]
    [InlineData("UTF-16")]
    [InlineData("ISO-8859-1")]
    public void A_flat_document_gives_its_text_before_its_properties(string charset)
    {
        var encoding = Encoding.GetEncoding(charset);
        var result = Reader.Read([
            .. encoding.GetPreamble(),
            .. encoding.GetBytes(
                $"""
                <?xml version="1.0" encoding="{charset}"?><office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0">
                <office:meta><dc:title>Menu</dc:title></office:meta><office:body><text:p>ca<text:span>fé</text:span></text:p></office:body>
                """
            ),
        ]);

        Assert.Equal(("café\nMenu", "Menu"), (result.Text.Trim(), result.Metadata[Field.Title]));
    }

    [Theory]
    [InlineData("aes.odt")]
    [InlineData("blowfish.odt")]
    public void A_locked_document_says_so_and_opens_with_its_password(string name)
    {
        var file = Reader.Sample("OpenDocument/" + name);

        Assert.Equal("The vault is open.\n", Reader.Read(file, new ExtractionRequest { Password = "sésame" }).Text);
        Assert.All<string?>([null, "wrong"], password =>
            Assert.Equal(
                ExtractionFailure.Locked,
                Assert
                    .Throws<ExtractionException>(() => Reader.Read(file, new ExtractionRequest { Password = password }))
                    .Failure
            )
        );
    }

    [Fact]
    public void A_package_that_is_encrypted_as_a_whole_opens_with_its_password()
    {
        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Fastest))
        {
            deflate.Write(Package(Text, "<text:p>inside</text:p>"));
        }

        var plain = packed.ToArray();
        var key = new byte[32];
        var nonce = new byte[12];
        var tag = new byte[16];
        var argon = new Argon2BytesGenerator();
        argon.Init(
            new Argon2Parameters.Builder(Argon2Parameters.Argon2id)
                .WithSalt(nonce)
                .WithIterations(2)
                .WithMemoryAsKB(64)
                .WithParallelism(4)
                .Build()
        );
        argon.GenerateBytes(SHA256.HashData("sesame"u8), key);
        using (var aes = new AesGcm(key, tag.Length))
        {
            aes.Encrypt(nonce, plain, plain, tag);
        }

        var file = Build.Zip(
            ("mimetype", Text),
            ("encrypted-package", (byte[])[.. nonce, .. plain, .. tag]),
            (
                "META-INF/manifest.xml",
                """
                <m><file-entry full-path="encrypted-package"><encryption-data><algorithm algorithm-name="xmlenc11#aes256-gcm"/>
                <start-key-generation start-key-generation-name="xmlenc#sha256"/><key-derivation key-derivation-name="manifest:argon2id"
                argon2-iterations="2" argon2-memory="64" argon2-lanes="4" salt="AAAAAAAAAAAAAAAA" key-size="32"/>
                </encryption-data></file-entry></m>
                """
            )
        );

        Assert.Equal("inside\n", Reader.Read(file, new ExtractionRequest { Password = "sesame" }).Text);
        Assert.Equal(ExtractionFailure.Locked, Assert.Throws<ExtractionException>(() => Reader.Read(file)).Failure);
    }

    [Fact]
    public void A_document_without_content_says_that_it_is_damaged() =>
        Assert.Contains(
            "damaged",
            Assert.Throws<ExtractionException>(() => Reader.Read(Build.Zip(("mimetype", Text)))).Message,
            StringComparison.Ordinal
        );

    private static byte[] Package(string type, string body, params (string, object)[] others) =>
        Build.Zip([("mimetype", type), ("content.xml", "<office:document-content><office:body>" + body), .. others]);
}
