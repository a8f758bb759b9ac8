using System.Text;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>
/// Pages with running heads, headings, paragraphs, ruled tables, links and pictures. With simple fonts they are set as
/// a word processor does it: a marked text object for each line, with real spaces. With composite ones, as a typesetter
/// does: justified, with gaps for spaces, and in object streams.
/// </summary>
internal sealed class PdfManual(Prose prose, bool composite)
{
    private const int Left = 72,
        Top = 760,
        Bottom = 90,
        Measure = 450,
        Leading = 14,
        BodySize = 11;

    private readonly PdfObjects _pdf = new();
    private readonly PdfFont _font = new(composite);
    private readonly StringBuilder _content = new();
    private int _y;
    private int _marks;

    public static byte[] Write(Prose prose, int pages, bool composite) => new PdfManual(prose, composite).Write(pages);

    private byte[] Write(int pages)
    {
        var title = prose.Heading();
        string[] names = ["AAAAAA+Blot", "BAAAAA+Blot-Bold", "CAAAAA+Blot-Italic"];
        var fonts = Prose.Repeat(names.Length, font =>
            $"/F{font} {_font.AddTo(_pdf, names[font - 1], prose.Random)} 0 R"
        );
        var tree = _pdf.Add();
        _pdf.Set(
            tree,
            "<</Type/Pages/Count "
                + $"{pages}/Kids[{Prose.Repeat(pages, page => $"{AddPage(page, title, tree, fonts)} 0 R ")}]>>"
        );
        var catalog = _pdf.Add($"<</Type/Catalog/Pages {tree} 0 R/Lang(en-GB)>>");
        var info = _pdf.Add(
            $"<</Title({title})/Author({prose.Person()})/Creator(Writer)/CreationDate(D:{prose.Date():yyyyMMdd}093000Z)>>"
        );
        var trailer = $"/Root {catalog} 0 R/Info {info} 0 R";
        return composite ? _pdf.WithStreams(trailer) : _pdf.WithTable(trailer);
    }

    private int AddPage(int number, string title, int tree, string fonts)
    {
        _content.Clear();
        _y = 800;
        _marks = 0;
        Text(Left, font: 3, size: 9, title);
        _y = Top;
        var picture = number % 16 == 3 ? $"/XObject<</Im1 {AddPicture()} 0 R>>" : "";
        while (_y > Bottom + (4 * Leading))
        {
            if (prose.OneIn(4))
            {
                Heading(number);
            }

            if (prose.OneIn(10))
            {
                Table();
            }
            else
            {
                Paragraph();
            }
        }

        _y = 50;
        Text(290, font: 1, size: 9, $"Page {number}");
        var link =
            $"<</Subtype/Link/Rect[72 798 300 810]/Border[0 0 0]/A<</S/URI/URI(https://example.com/{prose.Noun()})>>>>";
        var links = prose.OneIn(5) ? $"/Annots[{_pdf.Add(link)} 0 R]" : "";
        return _pdf.Add(
            $"<</Type/Page/Parent {tree} 0 R/MediaBox[0 0 595 842]/Resources<</Font<<{fonts}>>{picture}>>"
                + $"/Contents {_pdf.AddStream("", Bytes.Latin1(_content.ToString()))} 0 R{links}>>"
        );
    }

    private int AddPicture()
    {
        var picture = Picture.Make(prose);
        _y -= 200;
        Draw($"q 260 0 0 195 {Left} {_y + Leading} cm /Im1 Do Q");
        return _pdf.AddPacked(
            $"/Type/XObject/Subtype/Image/Width {picture.Width}/Height {picture.Height}/ColorSpace/DeviceRGB"
                + $"/BitsPerComponent 8/DecodeParms<</Predictor 15/Colors 3/Columns {picture.Width}>>",
            picture.PackedRows
        );
    }

    private void Heading(int page)
    {
        _y -= 8;
        Text(Left, font: 2, size: 14, $"{(page / 8) + 1}.{prose.Between(1, 9)} {prose.Heading()}");
        _y -= Leading + 8;
    }

    private void Paragraph()
    {
        var font = prose.OneIn(12) ? 3 : 1;
        var line = "";
        foreach (var word in prose.Paragraph().Split(' '))
        {
            if (Length($"{line} {word}") > Measure)
            {
                var slack = (Measure - Length(line)) * 1000 / BodySize;
                Text(Left, font, BodySize, line, (int)(slack / line.Count(character => character == ' ')));
                (line, _y) = ("", _y - Leading);
                if (_y < Bottom)
                {
                    return;
                }
            }

            line = line == "" ? word : $"{line} {word}";
        }

        Text(Left, font, BodySize, line);
        _y -= Leading + 8;
    }

    private void Table()
    {
        for (var (row, rows) = (0, prose.Between(4, 10)); row < rows && _y > Bottom; row++, _y -= 18)
        {
            string[] cells =
            [
                prose.Name(),
                prose.Noun(),
                $"{prose.Date():yyyy-MM-dd}",
                $"{prose.Between(1, 500)}",
                prose.Amount(),
            ];
            foreach (var (column, cell) in cells.Index())
            {
                Draw($"q 0.5 w 0.6 G {Left + (column * 90)} {_y - 5} 90 18 re S Q");
                Text(Left + 4 + (column * 90), font: row == 0 ? 2 : 1, size: 10, cell);
            }
        }

        _y -= 8;
    }

    private void Text(int x, int font, int size, string text, int stretch = 0) =>
        Draw(
            composite
                ? $"BT /F{font} {size} Tf {x} {_y} Td {_font.Show(text, PdfFont.Width(' ') + stretch)}TJ ET"
                : $"/P <</MCID {_marks++}>> BDC q\n0 0 595 842 re W* n\nBT\n/F{font} {size} Tf\n1 "
                    + $"0 0 1 {x}.024 {_y}.38 Tm\n0 g\n0 G\n"
                    + $"{_font.Show(text + " ", gapForSpace: null)} TJ\nET\nQ\nEMC"
        );

    private void Draw(string operators) => _content.Append(operators).Append('\n');

    private static double Length(string text) => text.Sum(PdfFont.Width) * BodySize / 1000.0;
}
