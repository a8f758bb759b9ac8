using System.Text;
using CsCheck;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Tests.Containers;

namespace IngestProxy.Extraction.Tests.Detection;

public sealed class TypeDetectorTests
{
    [Theory]
    [InlineData("%PDF-1.7\n", "application/pdf")]
    [InlineData("junk\n%PDF-1.4\n1 0 obj\n<<", "application/pdf")]
    [InlineData("A PDF starts with %PDF-1.4 or so.", "text/plain")]
    [InlineData("\u00EF\u00BB\u00BF{\\rtf1 a}", "application/rtf")]
    [InlineData("\u00FF\u00D8\u00FF\u00E0\0\u0010JFIF", "image/jpeg")]
    [InlineData("\u0089PNG\r\n\u001A\n\0\0", "image/png")]
    [InlineData("RIFF\u0001\0\0\0WAVEfmt ", "audio/vnd.wave")]
    [InlineData("\0\0\0\u0018ftypisom\0\0", "video/mp4")]
    [InlineData("\u001F\u008B\b\0\0\0", "application/gzip")]
    [InlineData("MZ\u0090\0\u0003\0\0\0", "application/x-msdownload")]
    [InlineData("MZ is a make of motorcycle.", "text/plain")]
    [InlineData("\u0001\u0002\u0003\0\0\0\u00F0\u0005", "application/octet-stream")]
    [InlineData("BMW sales rose by a tenth.", "text/plain")]
    [InlineData("GIF89a is the newer version.", "text/plain")]
    [InlineData("", "application/octet-stream")]
    public void A_file_is_known_by_its_first_bytes(string bytes, string type) =>
        Assert.Equal(type, TypeDetector.Detect(new DocumentInput(Encoding.Latin1.GetBytes(bytes))));

    [Theory]
    [InlineData("From: a@example.com\nSubject: Hi\n\n<html>", "message/rfc822")]
    [InlineData("From a@example.com Mon May 1\nDate: today\n\nHi", "application/mbox")]
    [InlineData("From here on\nit is a story.", "text/plain")]
    [InlineData("User-agent: *\nDisallow: /", "text/x-robots")]
    [InlineData("#!/usr/bin/env python3\n", "text/x-python")]
    [InlineData("\n<BODY>No doctype", "text/html")]
    [InlineData("<table border=1><tr><td>K&ouml;ln</td></tr></table>", "text/html")]
    [InlineData("<style>td{}</style>\n<TABLE>", "text/html")]
    [InlineData("HTTP/1.1 200 OK\nServer: x\n\n<html>\n<body>Hi</body></html>\n", "text/html")]
    [InlineData("Notes\n\nKeep the <html> tag, and put <title>a</title> in it.", "text/plain")]
    [InlineData("Start with\n```\n<html>\n<body>\n```", "text/plain")]
    [InlineData("Start with\n<html>\n<body></body></html>\nand write to <desk@example.org>.", "text/plain")]
    [InlineData("<b> starts bold text.", "text/plain")]
    [InlineData("begin:vcard\nfn:A", "text/x-vcard")]
    [InlineData("<!-- saved -->\n<p>Hi", "text/html")]
    [InlineData("<!DOCTYPE html>\n<html lang='en' xmlns='http://www.w3.org/1999/xhtml'>", "application/xhtml+xml")]
    [InlineData("<?xml version='1.0'?>\n<book><title>A</title></book>", "application/xml")]
    [InlineData(
        "<?xml version='1.0'?>\n<!DOCTYPE s [<!ENTITY a 'b'>]>\n<s:svg xmlns:s='http://www.w3.org/2000/svg'/>",
        "image/svg+xml"
    )]
    [InlineData("<?xml version='1.0'?>\n<feed xmlns='urn:cattle'/>", "application/xml")]
    public void A_kind_of_text_is_known_in_any_encoding_and_with_any_line_ends(string text, string type)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32 })
        {
            foreach (
                var bytes in new[] { "\n", "\r\n", "\r" }.Select(end => encoding.GetBytes(text.Replace("\n", end)))
            )
            {
                Assert.Equal(type, TypeDetector.Detect(new DocumentInput(bytes)));
                Assert.Equal(type, TypeDetector.Detect(new DocumentInput((byte[])[.. encoding.Preamble, .. bytes])));
            }
        }
    }

    [Theory]
    [InlineData("a,b", "Prices.CSV", "text/csv")]
    [InlineData("<a>b</a>", "record.xml", "application/xml")]
    [InlineData("<p align=center>Logo</p>\n# Title", "README.md", "text/x-web-markdown")]
    [InlineData("<!DOCTYPE html><p>Hi", "saved.txt", "text/html")]
    [InlineData("", "empty.txt", "text/plain")]
    [InlineData("only words", "wrong.pdf", "text/plain")]
    [InlineData("%PDF-1.7", "wrong.txt", "application/pdf")]
    public void A_name_settles_only_what_the_bytes_leave_open(string text, string name, string type) =>
        Assert.Equal(type, TypeDetector.Detect(new DocumentInput(Encoding.UTF8.GetBytes(text), name)));

    [Theory]
    [InlineData("II*\0", "image/tiff")]
    [InlineData("MM\0*", "image/tiff")]
    [InlineData("\u001F\u008B\b", "application/gzip")]
    [InlineData("(\u00B5/\u00FD", "application/zstd")]
    [InlineData("MZ\u0090\0", "application/x-msdownload")]
    public void A_signature_counts_however_much_the_rest_looks_like_text(string signature, string type) =>
        Assert.Equal(
            type,
            TypeDetector.Detect(new DocumentInput(Encoding.Latin1.GetBytes(signature + new string('w', 9000))))
        );

    [Fact]
    public void A_locked_package_is_not_taken_for_the_notice_that_it_has_for_old_readers() =>
        Assert.Equal(
            OleDetector.EncryptedOoxml,
            TypeDetector.Detect(
                new DocumentInput(Build.Ole(("WordDocument", "x"), ("EncryptedPackage", "x"), ("EncryptionInfo", "x")))
            )
        );

    [Fact]
    public void A_long_comment_does_not_hide_the_page_after_it() =>
        Assert.Equal(
            "text/html",
            TypeDetector.Detect(new DocumentInput(Encoding.UTF8.GetBytes($"<!--{new string('a', 20_000)}--><html>")))
        );

    [Fact]
    public void Noise_is_not_taken_for_text() =>
        Gen
            .Byte.Array[500, 3000]
            .Sample(
                noise => !TextTypes.IsText(TypeDetector.Detect(new DocumentInput((byte[])[0x90, .. noise]))),
                seed: "0N0XIzNsQ0O2",
                threads: 1
            );
}
