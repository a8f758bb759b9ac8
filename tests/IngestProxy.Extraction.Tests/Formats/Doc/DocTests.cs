using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Office;
using OpenMcdf;

namespace IngestProxy.Extraction.Tests.Formats.Doc;

public sealed class DocTests
{
    private const int TextStart = 0x400;

    [Fact]
    public void Every_story_is_read_with_its_list_numbers_and_without_deleted_text()
    {
        var file = Reader.Sample("Office/report.doc");

        Assert.Equal(
            "Top margin Lighthouse 東京 link I. First II. "
                + "Second Left Right End Boxed Footnote Comment Endnote Bottom margin",
            Raw.Words(file)
        );
        Assert.Contains("\tLeft\n\tRight\n", Reader.Read(file).Text);
        Assert.Equal("Отчёт", Reader.Read(file).Metadata[Field.Title]);
    }

    [Theory]
    [InlineData("a {HYPERLINK \"https://example.org\"|link} b", "a link b")]
    [InlineData("{IF {PAGE|1} = 1 \"x\"|first {DATE|today}} end", "first today end")]
    [InlineData("page {PAGE} end", "page end")]
    [InlineData("tide{XE \"Ebb\"}s", "tide Ebb s")]
    [InlineData("{MACROBUTTON Nothing Type here}", "Type here")]
    [InlineData("{EQ \\* jc2 \\o\\ad(\\s\\up 10(みなと),港)}", "港 (みなと)")]
    [InlineData("{EQ \\o(\\s\\up 9(とう),東)}{EQ \\o(\\s\\up 9(きょう),京)}へ", "東京へ (とう きょう)")]
    [InlineData("5 {SYMBOL 109 \\f \"Symbol\" \\s 12}g", "5 μg")]
    [InlineData("stray} marks| stay", "stray marks stay")]
    [InlineData("light\u001Fhouse e\u001Email\vnext\u0001\u0002", "lighthouse e\u2011mail next")]
    public void Fields_and_special_characters_read_as_word_shows_them(string stored, string expected) =>
        Assert.Equal(
            expected,
            Raw.Words(
                Build.Ole(
                    (
                        "WordDocument",
                        Word97(stored.Replace('{', '\u0013').Replace('|', '\u0014').Replace('}', '\u0015'))
                    )
                )
            )
        );

    [Fact]
    public void Signs_and_drop_caps_read_as_word_shows_them()
    {
        const string Stored = "H\rarvest (m\r";
        int At(int character) => TextStart + (2 * character);
        byte[] Font(string name) => [(byte)(41 + (2 * name.Length)), .. new byte[39], .. Raw.Wide(name + "\0")];
        var fonts = Raw.Join(Raw.U16(2, 0), Font("Arial"), Font("Symbol"));
        var characters = Raw.Block(
            512,
            (0, [.. Raw.I32(At(0), At(9), At(10), At(11)), 0, 50, 60]),
            (100, [6, .. Raw.U16(0x6A09, 1, 0xF061)]),
            (120, [4, .. Raw.U16(0x4A4F, 1)]),
            (511, [3])
        );
        var paragraphs = Raw.Block(
            512,
            (0, [.. Raw.I32(At(0), At(2), At(12)), 50]),
            (100, [0, 3, .. Raw.U16(0, 0x442C, 0x19)]),
            (511, [2])
        );
        var main = Raw.Block(0xA00, (0, Word97(Stored)), (0x600, characters), (0x800, paragraphs));
        Raw.I32(0, 12, 12, 12, 0, 0, 24, fonts.Length).CopyTo(main, 0x9A + (8 * 12));
        var tables = Raw.Join(Raw.I32(At(0), At(12), 3, At(0), At(12), 4), fonts);

        Assert.Equal("Harvest αμ", Raw.Words(Build.Ole(("WordDocument", main), ("0Table", tables))));
    }

    [Fact]
    public void A_fast_saved_file_gives_its_current_text_in_order()
    {
        const int Narrow = 0x4000_0000 + (2 * TextStart),
            Deleted = 0x0182;
        byte[] Piece(int place, int modifier = 0) => [0, 0, .. Raw.I32(place), .. Raw.U16(modifier)];
        var table = Raw.Join(
            Raw.I32(0, 4, 9, 13),
            Piece(TextStart + 16),
            Piece(Narrow + 8, Deleted),
            Piece(Narrow + 18)
        );
        byte[] pieces = [2, .. Build.Counted(table)];
        var main = Raw.Block(
            0x500,
            (0, Raw.U16(0xA5EC, 193)),
            (0x4C, Raw.I32(13)),
            (0x1A2, Raw.I32(0, pieces.Length)),
            (TextStart, Raw.Narrow("old gone tide")),
            (TextStart + 16, Raw.Wide("Νέα "))
        );

        Assert.Equal("Νέα tide", Raw.Words(Build.Ole(("WordDocument", main), ("0Table", pieces))));
    }

    [Theory]
    [InlineData(0x0419, 1251, "Гавань")]
    [InlineData(0x0411, 932, "港の報告")]
    [InlineData(0x0409, 1252, "“Café”")]
    public void Word_6_is_read_in_the_code_page_of_its_language(int language, int codePage, string text) =>
        Assert.Equal(
            text,
            Raw.Words(Build.Ole(("WordDocument", OldWord(0xA5DC, 101, language, Raw.Narrow(text, codePage)))))
        );

    [Fact]
    public void Word_2_gives_its_text_and_title()
    {
        var file = OldWord(0xA5DB, 45, 0x0409, Raw.Narrow("Old tide\r\n"));
        Raw.Join(Raw.I32(0x300), Raw.U16(8)).CopyTo(file, 0x118);
        Raw.Join(Raw.U16(8), [0, 0, 3], Raw.Narrow("Log")).CopyTo(file, 0x300);

        Assert.Equal(("Old tide", "Log"), (Raw.Words(file), Reader.Read(file).Metadata[Field.Title]));
    }

    [Fact]
    public void The_password_opens_an_obfuscated_file()
    {
        const int Key = 0x8B60,
            Verifier = 0xDE57; // For "sesame", as in xor.xls.
        byte[] padded = [.. "sesame"u8, 0xBB, 0xFF, 0xFF, 0xBA, 0xFF, 0xFF, 0xB9, 0x80, 0, 0xBE];
        var main = OldWord(0xA5DC, 104, 0x0409, Raw.Narrow("Hidden words"));
        Raw.U16(0x0100, 0, Verifier, Key).CopyTo(main, 10);
        for (var i = 0x34; i < main.Length; i++)
        {
            var mask = byte.RotateRight((byte)(padded[i % 16] ^ (Key >> (8 * (i % 2)))), 1);
            if (main[i] != 0 && main[i] != mask)
            {
                main[i] ^= mask;
            }
        }

        Assert.Equal("Hidden words", Raw.Words(Build.Ole(("WordDocument", main)), "sesame"));
    }

    [Fact]
    public void A_file_that_has_lost_its_end_gives_the_text_before_the_cut()
    {
        var file = Reader.Sample("Office/report.doc");

        Assert.Equal("Light", Raw.Words(file[..(file.AsSpan().IndexOf(Raw.Wide("Light")) + 10)]));
    }

    [Fact]
    public void A_file_whose_directory_has_lost_the_main_stream_gives_its_text()
    {
        var file = Build.Ole(("1Table", "table"), ("WordDocument", Word97(new string('a', 2000))));
        Raw.I32(99).CopyTo(file, file.AsSpan().IndexOf(Raw.Wide("1Table")) + 72);

        Assert.StartsWith("aaaa", Raw.Words(file));
    }

    [Fact]
    public void Embedded_documents_follow_their_host()
    {
        using var file = new MemoryStream();
        using (var root = RootStorage.Create(file, flags: StorageModeFlags.LeaveOpen))
        {
            Add(root, "WordDocument", Word97("Host"));
            var pool = root.CreateStorage("ObjectPool");
            var guest = pool.CreateStorage("_1");
            Add(guest, "WordDocument", Word97("Guest"));
            Add(guest.CreateStorage("ObjectPool").CreateStorage("_3"), "WordDocument", Word97("Inner"));
            Add(pool.CreateStorage("_2"), "\u0001Ole10Native", Build.Counted(Build.Packaged("{\\rtf1 Parcel}")));
        }

        Assert.Equal("Host _1.doc Guest _3.doc Inner _2/note.rtf Parcel", Raw.Words(file.ToArray()));

        static void Add(Storage storage, string name, byte[] content)
        {
            using var stream = storage.CreateStream(name);
            stream.Write(content);
        }
    }

    private static byte[] Word97(string text) =>
        Raw.Join(
            Raw.Block(
                TextStart,
                (0, Raw.U16(0xA5EC, 193)),
                (24, Raw.I32(TextStart, TextStart + (2 * text.Length))),
                (0x4C, Raw.I32(text.Length))
            ),
            Raw.Wide(text)
        );

    private static byte[] OldWord(int signature, int version, int language, byte[] text) =>
        Raw.Join(
            Raw.Block(
                TextStart,
                (0, Raw.U16(signature, version, 0, language)),
                (24, Raw.I32(TextStart)),
                (0x34, Raw.I32(text.Length))
            ),
            text
        );
}
