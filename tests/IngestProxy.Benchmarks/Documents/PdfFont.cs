using System.Text;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>
/// An embedded font with widths and a ToUnicode map. A composite one has codes of two bytes, which are its glyphs'
/// numbers.
/// </summary>
internal sealed class PdfFont(bool composite)
{
    private static readonly Encoding WinAnsi = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    private static readonly string Characters =
        string.Concat(Enumerable.Range(' ', 95).Select(code => (char)code)) + "é’“”•";

    /// <summary>In thousandths of the font's size.</summary>
    public static int Width(char character) =>
        character switch
        {
            ' ' or 'i' or 'j' or 'l' or '.' or ',' or '’' => 250,
            'f' or 'r' or 't' or '(' or ')' or '-' => 333,
            'm' or 'w' or 'M' or 'W' => 800,
            >= 'A' and <= 'Z' => 640,
            _ => 460 + (character % 5 * 20),
        };

    /// <summary>The operand of TJ. Pairs of letters are kerned, always by the same amount.</summary>
    public string Show(string text, int? gapForSpace)
    {
        var (open, close) = composite ? ('<', '>') : ('(', ')');
        var shown = new StringBuilder($"[{open}");
        foreach (var (place, character) in text.Index())
        {
            var pair = place == 0 ? 1 : (text[place - 1] * 31) + character;
            if (character == ' ' && gapForSpace is { } gap)
            {
                shown.Append(close).Append(-gap).Append(open);
                continue;
            }

            if (pair % 5 == 0 && text[place - 1] != ' ')
            {
                shown.Append(close).Append((pair % 37) - 12).Append(open);
            }

            shown.Append(
                composite ? Hex(character)
                : character is '(' or ')' ? $"\\{character}"
                : $"{(char)Code(character)}"
            );
        }

        return shown.Append(close).Append(']').ToString();
    }

    public int AddTo(PdfObjects pdf, string name, Random random)
    {
        var program = TrueTypeSubset.Write(Characters, Width, random);
        var descriptor = pdf.Add(
            $"<</Type/FontDescriptor/FontName/{name}/Flags 32/FontBBox[0 -210 1000 900]/ItalicAngle 0/Ascent 900"
                + "/Descent -210/CapHeight 700/StemV 80/FontFile2 "
                + $"{pdf.AddStream($"/Length1 {program.Length}", program)} 0 R>>"
        );
        var common = $"/Type/Font/BaseFont/{name}/ToUnicode {pdf.AddStream("", Bytes.Latin1(ToUnicode()))} 0 R";
        if (!composite)
        {
            var widths = WinAnsi.GetString([.. Enumerable.Range(32, 224).Select(code => (byte)code)]).Select(Width);
            return pdf.Add(
                $"<<{common}/Subtype/TrueType/Encoding/WinAnsiEncoding/FontDescriptor {descriptor} 0 R"
                    + $"/FirstChar 32/LastChar 255/Widths[{string.Join(' ', widths)}]>>"
            );
        }

        var descendant = pdf.Add(
            $"<</Type/Font/Subtype/CIDFontType2/BaseFont/{name}/FontDescriptor {descriptor} 0 R/CIDToGIDMap/Identity"
                + "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement "
                + $"0>>/W[1[{string.Join(' ', Characters.Select(Width))}]]>>"
        );
        return pdf.Add($"<<{common}/Subtype/Type0/Encoding/Identity-H/DescendantFonts[{descendant} 0 R]>>");
    }

    private int Code(char character) =>
        composite ? Characters.IndexOf(character) + 1 : WinAnsi.GetBytes([character])[0];

    private string Hex(char character) => composite ? $"{Code(character):X4}" : $"{Code(character):X2}";

    private string ToUnicode() =>
        $"""
            /CIDInit /ProcSet findresource begin
            12 dict begin
            begincmap
            /CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
            /CMapName /Adobe-Identity-UCS def
            /CMapType 2 def
            1 begincodespacerange
            {(composite ? "<0000> <FFFF>" : "<00> <FF>")}
            endcodespacerange
            {Characters.Length} beginbfchar
            {string.Join('\n', Characters.Select(character => $"<{Hex(character)}> <{(int)character:X4}>"))}
            endbfchar
            endcmap
            CMapName currentdict /CMap defineresource pop
            end
            end
            """;
}
