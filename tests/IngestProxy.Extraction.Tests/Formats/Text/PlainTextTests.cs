using System.Text;

namespace IngestProxy.Extraction.Tests.Formats.Text;

public sealed class PlainTextTests
{
    private const string Russian =
        "Семнадцать кораблей вышли из гавани на рассвете, и никто не знал, когда они вернутся домой.";
    private const string Japanese = "十七隻の船が夜明けに港を出ました。いつ帰ってくるのか、だれも知りませんでした。";

    [Theory]
    [InlineData("Plain words", 20127, "ISO-8859-1")]
    [InlineData("Two\r\nlines", 20127, "windows-1252")]
    [InlineData("Grüße aus Köln, 你好世界", 65001, "UTF-8")]
    [InlineData("Un café", 1252, "ISO-8859-1")]
    [InlineData("“Größe” – 5 €\r\n", 1252, "windows-1252")]
    [InlineData("Un œuf à 2 €", 28605, "ISO-8859-15")]
    [InlineData("Siedemnaście statków wypłynęło z portu o świcie.", 1250, "windows-1250")]
    [InlineData("Siedemnaście statków wypłynęło z portu o świcie.", 28592, "ISO-8859-2")]
    [InlineData("On yedi gemi şafakta limandan ayrıldı ve doğuya gitti.", 1254, "windows-1254")]
    [InlineData("Die Schiffe verließen früh den Hafen.", 10000, "x-MacRoman")]
    [InlineData(Russian, 1251, "windows-1251")]
    [InlineData(Russian, 20866, "KOI8-R")]
    [InlineData(Russian, 866, "IBM866")]
    [InlineData(Russian, 1201, "UTF-16BE")]
    [InlineData(Japanese, 932, "Shift_JIS")]
    [InlineData(Japanese, 51932, "EUC-JP")]
    [InlineData(Japanese, 50220, "ISO-2022-JP")]
    [InlineData(Japanese + "\n", 1200, "UTF-16LE")]
    [InlineData("Ships 🚢 left", 12001, "UTF-32BE")]
    [InlineData("Seventeen ships left at dawn.", 500, "IBM500")]
    public void Text_is_read_in_any_charset_and_ends_with_a_line_feed(string text, int codePage, string charset)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        var result = Reader.Read(encoding.GetBytes(text));

        Assert.Equal((text + "\n", "text/plain; charset=" + charset), (result.Text, result.ContentType));
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(12000)]
    public void A_byte_order_mark_is_not_text(int codePage) =>
        Assert.Equal("你好\n", Reader.Read(Encoding.GetEncoding(codePage).GetBytes("\uFEFF你好")).Text);

    [Fact]
    public void An_accent_late_in_a_long_file_decides_its_charset() =>
        Assert.EndsWith(" Köln\n", Reader.Read(Encoding.UTF8.GetBytes(new string('a', 70_000) + " Köln")).Text);

    [Fact]
    public void One_damaged_byte_does_not_garble_the_rest_of_utf8() =>
        Assert.Equal("Grüße \uFFFD Köln\n", Reader.Read([.. "Grüße "u8, 0xFF, .. " Köln"u8]).Text);
}
