using System.IO.Compression;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Details;
using IngestProxy.Extraction.Tests.Formats.Office;

namespace IngestProxy.Extraction.Tests.Formats.Ppt;

public sealed class PptTests
{
    private const int MasterId = 7,
        NotesId = 8;

    private readonly List<byte> _stream = [];
    private int _lastEdit;

    [Fact]
    public void Slides_come_in_the_order_of_the_show_and_old_saves_stay_gone()
    {
        var first = Document(List(0, Entry(2), Entry(3), Entry(4)));
        Save((1, first), (2, Slide(Box("Old"))), (3, Slide(Box("Kept"))), (4, Slide(Box("Gone"))));
        Save((1, Document(List(0, Entry(3), Entry(2)))), (2, Slide(Box("New"))));

        Assert.Equal(("Kept New", 2), (Raw.Words(File()), Reader.Read(File()).Pages));
    }

    [Fact]
    public void A_slide_has_its_master_outline_footer_comments_and_notes()
    {
        var prompt = Record(0xF004, 0, Record(0xF011, 0, Record(0x0BC3, 0)), Record(0xF00D, 0, Text("Click to edit")));
        var footer = Record(0x0FD9, 3, Record(0x0FDA, 0, Raw.U16(0, 0x20)), Words(1, "Unshown"), Words(2, "Footer"));
        var comment = Record(
            0x1388,
            0,
            Record(0x138A, 0, Record(0x138B, 0, Record(0x2EE0, 0, Words(0, "Pilot"), Words(1, "Remark"))))
        );
        var title = Record(0xF004, 0, Record(0xF00D, 0, Record(0x0F9E, 0, Raw.I32(0))));
        var number = Record(0xF004, 0, Record(0xF00D, 0, Text("Page *"), Record(0x0FD8, 0, Raw.I32(5))));
        Save(
            (
                1,
                Document(
                    List(0, Entry(2), Text("Title")),
                    List(1, Entry(3, MasterId)),
                    List(2, Entry(4, NotesId)),
                    footer
                )
            ),
            (2, Slide(Raw.Join(title, number), comment)),
            (3, Slide(Raw.Join(prompt, Box("Motto")))),
            (4, Slide(Box("Notes")))
        );

        Assert.Equal("Motto Title Page Footer Pilot - Remark Notes", Raw.Words(File()));
    }

    [Fact]
    public void Each_slide_has_its_number_in_the_show_and_its_notes()
    {
        Save(
            (1, Document(List(0, Entry(4), Entry(3), Entry(2)), List(2, Entry(5, NotesId)))),
            (2, Slide(Box("Flood"))),
            (3, Slide([])),
            (4, Slide(Box("Ebb"))),
            (5, Slide(Box("Whisper")))
        );

        Assert.Equal("1: Ebb Whisper | 3: Flood", Detailed.Pages(File()));
    }

    [Fact]
    public void Tables_read_by_rows_and_groups_at_any_depth()
    {
        byte[] Cell(string text, int left, int top) =>
            Record(0xF004, 0, Record(0xF00F, 0, Raw.I32(left, top)), Record(0xF00D, 0, Text(text)));
        var mark = Record(0xF004, 0, Record(0xF122, 1, Raw.U16(0x039F), Raw.I32(1)));
        var table = Record(0xF003, 0, mark, Cell("d", 5, 5), Cell("c", 0, 5), Cell("b", 5, 0), Cell("a", 0, 0));
        var art = Record(0xF004, 0, Record(0xF00B, 1, Raw.U16(0x80C0), Build.Counted(Raw.Wide("Art\0"))));
        Save(
            (1, Document(List(0, Entry(2)))),
            (2, Slide(Raw.Join(table, Record(0xF003, 0, Record(0xF003, 0, Box("Deep"), art)))))
        );

        Assert.Equal("\ta\tb\n\tc\td\nDeep\nArt\n\n", Reader.Read(File()).Text);
    }

    [Fact]
    public void An_embedded_document_follows_its_slide()
    {
        using var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(Build.Ole(("Package", "{\\rtf1 Guest}")));
        }

        var objects = Record(0x0409, 0, Record(0x0FCC, 0, Record(0x0FC3, 0, Raw.I32(1, 0, 9, 0, 3))));
        var frame = Record(0xF004, 0, Record(0xF011, 0, Record(0x0BC1, 0, Raw.I32(9))));
        Save(
            (1, Document(objects, List(0, Entry(2)))),
            (2, Slide(Raw.Join(frame, Box("Host")))),
            (3, Record(0x1011, 1, Raw.I32(0), packed.ToArray()))
        );

        Assert.Equal("Host Guest", Raw.Words(File()));
    }

    [Fact]
    public void A_file_that_has_lost_its_directory_gives_what_is_left()
    {
        _stream.AddRange(Raw.Join(Document(List(0, Entry(2), Text("Title"))), Slide(Box("Cut short"))[..^12]));

        Assert.Equal("Title Cut", Raw.Words(File()));
    }

    private static byte[] Record(int type, int instance, params byte[][] data) =>
        [.. Raw.U16(instance << 4, type), .. Build.Counted(Raw.Join(data))];

    private static byte[] Document(params byte[][] children) => Record(0x03E8, 0, children);

    private static byte[] List(int kind, params byte[][] children) => Record(0x0FF0, kind, children);

    private static byte[] Entry(int persistId, int id = 0) => Record(0x03F3, 0, Raw.I32(persistId, 0, 0, id));

    private static byte[] Words(int instance, string text) => Record(0x0FBA, instance, Raw.Wide(text));

    private static byte[] Text(string text) => Raw.Join(Record(0x0F9F, 0), Record(0x0FA0, 0, Raw.Wide(text)));

    private static byte[] Box(string text) => Record(0xF004, 0, Record(0xF00D, 0, Text(text)));

    private static byte[] Slide(byte[] shapes, byte[]? more = null) =>
        Record(
            0x03EE,
            0,
            Record(0x03EF, 0, Raw.I32(0, 0, 0, MasterId, NotesId)),
            Record(0x040C, 0, Record(0xF002, 0, Record(0xF003, 0, shapes))),
            more ?? []
        );

    private void Save(params (int Id, byte[] Record)[] objects)
    {
        List<int> entries = [];
        foreach (var (id, record) in objects)
        {
            entries.AddRange(id | (1 << 20), _stream.Count);
            _stream.AddRange(record);
        }

        var directory = _stream.Count;
        _stream.AddRange(Record(0x1772, 0, Raw.I32([.. entries])));
        var edit = Record(0x0FF5, 0, Raw.I32(0, 0, _lastEdit, directory, 1, 0, 0));
        _lastEdit = _stream.Count;
        _stream.AddRange(edit);
    }

    private byte[] File() =>
        Build.Ole(("PowerPoint Document", _stream.ToArray()), ("Current User", Raw.I32(0, 0, 0, 0, _lastEdit)));
}
