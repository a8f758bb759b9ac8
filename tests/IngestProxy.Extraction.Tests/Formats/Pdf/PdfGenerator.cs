using System.Globalization;
using System.Text;

namespace IngestProxy.Extraction.Tests.Formats.Pdf;

/// <summary>Makes a page of random lines, in each kind of font and with each way to place and to show text.</summary>
internal sealed class PdfGenerator(int seed)
{
    private const string Letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    private static readonly string Widths =
        $"/FirstChar 32/LastChar 126/Widths[250 {string.Join(' ', Enumerable.Range(0, 94).Select(WidthOf))}]";

    private static readonly string[] Fonts =
    [
        "/Subtype/Type1/BaseFont/Helvetica",
        "/Subtype/Type1/BaseFont/Times-Italic/Encoding/MacRomanEncoding",
        "/Subtype/Type1/BaseFont/Courier/Encoding<</Differences[97/adieresis/uni0416/c.sc 102/fi]>>",
        "/Subtype/TrueType/BaseFont/Arial/Encoding/WinAnsiEncoding" + Widths,
        "/Subtype/Type1/BaseFont/Times-Bold/ToUnicode 6 0 R" + Widths,
        "/Subtype/Type0/BaseFont/Arial/Encoding/Identity-H/ToUnicode 7 0 "
            + "R/DescendantFonts[<</Type/Font/Subtype/CIDFontType2/BaseFont/Arial"
            + "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)>>/DW 600/W[32[260]48 57 520 97[500 610 480.5]]>>]",
    ];

    private readonly Random _random = new(seed);
    private bool _hasTwoByteCodes,
        _isUpright;

    /// <param name="damage">What to do to each stream and to the resources, before their offsets are counted.</param>
    public PdfBuilder Page(Func<string, string>? damage = null)
    {
        damage ??= text => text;
        var turn = Pick("1 0 0 1 0 0", "1 0 0 1 0 0", "0.9 0 0 0.9 20 30", "-1 0 0 -1 600 800");
        _isUpright = turn[0] != '-';
        var content = $"ET {turn} cm {Lines(740, 12)} q 1 0 0 1 0 -350 cm /X Do Q {Lines(200, 4)} BT";
        var fonts = string.Concat(Fonts.Select((font, index) => $"/F{index}<</Type/Font{font}>>"));
        return new PdfBuilder
        {
            Content = damage(content),
            Page = damage(
                $"/Rotate {Pick("0", "0", "90", "180", "-90")}/Resources<</Font<<{fonts}/F<</Type/Font{Fonts[0]}>>>>"
                    + "/XObject<</X 8 0 R>>/Properties<</P<</ActualText(named)>>>>>>"
            ),
            Objects =
            [
                PdfBuilder.Deflated(
                    damage(
                        "2 beginbfchar <61> <03B1> <62> <00660066> endbfchar 1 beginbfrange <63> <65> <0430> endbfrange"
                    )
                ),
                PdfBuilder.Stream(
                    damage("2 beginbfrange <0020> <0077> <0020> <0078> <007A> [<4E2D> <D835DC00> <FB03>] endbfrange")
                ),
                PdfBuilder.Stream(damage(Lines(700, 3)), "/Subtype/Form/BBox[0 0 600 800]/Matrix[1 0 0 1 10 5]"),
            ],
        };
    }

    private static int WidthOf(int index) => 440 + (index * 37 % 300);

    private string Lines(int top, int count)
    {
        var lines = new StringBuilder();
        for (var y = top; count > 0; count--, y -= 30)
        {
            var font = _random.Next(Fonts.Length);
            _hasTwoByteCodes = font == Fonts.Length - 1;
            var start = Pick(
                $"11 Tf 1 0 0 1 40 {y} Tm",
                $"1 Tf 11 0 0 11 40 {y} Tm",
                $"12 Tf 40 {y} Td 90 Tz",
                $"10 Tf 40 {y}.5 Td 2 Tw"
            );
            var scale = start.StartsWith("1 Tf", StringComparison.Ordinal) ? 1 : 11;
            lines.Append(CultureInfo.InvariantCulture, $"q {Decoration()} BT /F{font} {start} {Line(scale)} ET Q\n");
        }

        return lines.ToString();
    }

    private string Line(double em)
    {
        // PDFium knows a superscript only on a page that is drawn upright.
        var twice = Text(Word() + " " + Word());
        var rise = _isUpright ? 0.3 * em : 0;
        return Pick(
            $"{Text(Word() + " " + Word() + "  " + Word())} Tj",
            $"[{string.Concat(Enumerable.Range(0, 8).Select(_ => Text(Word()) + Pick("", "30", "-20", "-400", " -333.3 ", "-900")))}] TJ",
            $"{Text(Word())} Tj [-500 {Text(Word())}] TJ {Text(Word())} Tj {Text(" ")} Tj {Text(Word())} Tj",
            Invariant($"{20 * em} 0 Td {Text(Word())} Tj {-20 * em} 0 Td {Text(Word())} Tj"),
            Invariant($"{1.2 * em:F1} TL {Text(Word() + "h-")} Tj {Text(Word())} '"),
            Invariant($"{Text(Word())} Tj 0 {-1.2 * em:F1} TD {Text(Word())} Tj"),
            Invariant($"{1.2 * em:F1} TL {Text(Word())} Tj 0 0 {Text(Word())} \""),
            Invariant($"{Text(Word())} Tj {rise:F1} Ts {Text("2")} Tj 0 Ts {Text(" " + Word())} Tj"),
            Invariant($"{0.3 * em:F1} Tc {Text(Word() + Word())} Tj"),
            Invariant($"{twice} Tj {0.01 * em:F2} 0 Td {twice} Tj"),
            $"{Text(Word())} Tj /Span<</ActualText<FEFF00E4FB01>>>BDC {Text(Word())} Tj EMC {Text(Word())} Tj",
            $"/P<</MCID 3>>BDC {Text(Word())} Tj /Span/P BDC {Text(Word())} Tj {Text(Word())} Tj EMC EMC",
            $"/Artifact BMC 3 Tr {Text(Word())} Tj EMC"
        );
    }

    private string Decoration() =>
        Pick(
            "",
            "0.5 g 10 10 20 20 re f",
            "[3 1] 0 d 0 0 m 5 5 l S % (no text) Tj\n",
            "BI /W 8/H 1/BPC 8/CS/G ID (EI)\u0001 Tj\nEI\n"
        );

    // The first letter is tall, since a word's ink decides what is a superscript.
    private string Word() => Pick("H", "K", "T") + new string(_random.GetItems(Letters.AsSpan(), _random.Next(2, 7)));

    private string Text(string text) =>
        _hasTwoByteCodes
            ? $"<{Convert.ToHexString(Encoding.BigEndianUnicode.GetBytes(text))}>"
            : Pick(
                $"({text})",
                $"<{Convert.ToHexStringLower(Encoding.ASCII.GetBytes(text))}>",
                $"(\\{Convert.ToString(text[0], 8).PadLeft(3, '0')}\\\n{text[1..]})"
            );

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
