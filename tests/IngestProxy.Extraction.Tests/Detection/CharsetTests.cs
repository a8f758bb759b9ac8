using System.Text;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Office;

namespace IngestProxy.Extraction.Tests.Detection;

public sealed class CharsetTests
{
    [Theory]
    [InlineData("名前,会社,住所\n髙橋太郎,東西商事,東京都港区\n川﨑次郎,南北工業,大阪府堺市\n")]
    [InlineData("氏名,部署\n髙橋,営業部\n")]
    [InlineData("①の船は㈱東西商事のもので、夜明けに港を出ました。")]
    public void The_characters_that_windows_adds_to_shift_jis_do_not_hide_it(string text) =>
        Assert.Equal(text + "\n", Reader.Read(Raw.Narrow(text, 932)).Text);

    [Fact]
    public void Both_codes_of_a_character_of_code_page_932_are_read() =>
        Assert.Equal(
            "髙髙\uFFFD\n",
            Reader.Read([0xFB, 0xFC, 0xEE, 0xE0, 0x85, 0x40], new ExtractionRequest { Charset = "shift_jis" }).Text
        );

    [Theory]
    [InlineData("id,ﾀﾅｶ", "ﾀﾅｶ", "shift_jis")]
    [InlineData("id,螺母", "螺母", "gbk")]
    [InlineData("<html><p>СЧЕТ", "СЧЕТ", "windows-1251")]
    [InlineData("<html><meta charset=utf-8><p>СЧЕТ", "СЧЕТ", "windows-1251")]
    [InlineData("<?xml version='1.0'?><a>СЧЕТ</a>", "СЧЕТ", "windows-1251")]
    [InlineData("BEGIN:VCARD\nFN:ЮЛЯ\nEND:VCARD", "ЮЛЯ", "koi8-r")]
    [InlineData("From: a@example.org\nSubject: b\n\nСЧЕТ", "СЧЕТ", "windows-1251")]
    [InlineData("東京都港区", "東京都港区", "utf-16le")]
    [InlineData("[A,B]", "[A,B]", "IBM037")]
    public void The_request_gives_the_charset_of_a_text_that_does_not_say_its_own(
        string text,
        string word,
        string charset
    )
    {
        var file = (CodePagesEncodingProvider.Instance.GetEncoding(charset) ?? Encoding.GetEncoding(charset)).GetBytes(
            text
        );
        var request = new ExtractionRequest { Charset = charset };

        Assert.Contains(word, Reader.Read(file, request).Text);
        Assert.Contains(word, Reader.Read(Build.Zip(("inner", file)), request).Text);
    }

    [Theory]
    [InlineData("windows-1251")]
    [InlineData("utf-16le")]
    public void A_mark_or_sound_utf8_outranks_the_request(string charset)
    {
        byte[][] files =
        [
            [.. "Köln"u8],
            [.. "\uFEFFKöln"u8],
            Encoding.BigEndianUnicode.GetBytes("\uFEFFKöln"),
        ];

        Assert.All(files, file =>
            Assert.Equal("Köln\n", Reader.Read(file, new ExtractionRequest { Charset = charset }).Text)
        );
    }

    [Fact]
    public void A_declaration_outranks_the_request() =>
        Assert.Equal(
            "да",
            Reader
                .Read(
                    Raw.Narrow("<html><meta charset=koi8-r>да", 20866),
                    new ExtractionRequest { Charset = "windows-1251" }
                )
                .Text
        );

    [Fact]
    public void A_charset_does_not_make_text_of_a_binary_file() =>
        Assert.Equal("", Reader.Read([1, 0, 2, 0, 3, 0, 0, 0], new ExtractionRequest { Charset = "utf-16le" }).Text);
}
