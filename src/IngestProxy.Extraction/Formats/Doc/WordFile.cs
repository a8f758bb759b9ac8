using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Office.Encryption;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>
/// A document's streams, decrypted, and its file information block (2.5). Word 2 and 6 have one stream.
/// </summary>
internal sealed class WordFile
{
    private const int Complex = 0x0004,
        Encrypted = 0x0100,
        SecondTable = 0x0200,
        ExtendedCharacters = 0x1000,
        Obfuscated = 0x8000;
    private const int EncryptionBlock = 512,
        MacCharacterSet = 256;

    public WordFile(ByteRange main, CompoundFile file, ExtractionContext context)
    {
        if (main.Length < 0x58 || (main.U8(1) != 0xA5 && main.U16(2) is < 101 or > 0x200))
        {
            throw new InvalidDataException("its Word header is damaged.");
        }

        Version = main.U16(2) switch
        {
            < 101 => 2,
            < 106 => 6,
            _ => 8,
        };
        Main = main;
        Tables = Version < 8 ? main : file.Read(Has(SecondTable) ? "1Table" : "0Table");
        if (!Has(Encrypted))
        {
            return;
        }

        Func<ByteRange, byte[]> decrypt;
        if (Version < 8 || Has(Obfuscated))
        {
            var key = Passwords.Unlock(context, "Word file", password =>
                XorKey.TryCreate(password, main.U16(16), main.U16(14))
            );
            decrypt = key.DecryptStream;
        }
        else
        {
            var key = Key = Passwords.Unlock(context, "Word file", password => Rc4Key.TryCreate(Tables, password));
            decrypt = stream => key.DecryptBlocks(stream, EncryptionBlock);
        }

        var plain = decrypt(main);
        main.Span[..(Version < 8 ? 0x34 : 0x44)].CopyTo(plain); // 2.2.6: the start is not encrypted.
        Main = plain;
        Tables = Version < 8 ? plain : decrypt(Tables);
    }

    /// <summary>2 for Word 1 and 2, 6 for Word 6 and 95, 8 for Word 97 and later.</summary>
    public int Version { get; }

    public ByteRange Main { get; }

    public ByteRange Tables { get; }

    public Rc4Key? Key { get; }

    public bool IsEncrypted => Has(Encrypted);

    public bool IsFastSaved => Has(Complex);

    public bool HasWideText => Version == 6 && Has(ExtendedCharacters);

    public ByteRange this[WordTable table] =>
        Tables.Cut(OffsetOf(table), Version == 2 ? Main.U16(Slot(table) + 4) : Main.U32(Slot(table) + 4));

    public long OffsetOf(WordTable table) => Main.U32(Slot(table));

    /// <summary>The positions at which a story starts and ends.</summary>
    public (long Start, long End) RangeOf(Story story)
    {
        long start = 0;
        for (var before = Story.Main; before < story; before++)
        {
            start += LengthOf(before);
        }

        return (start, start + LengthOf(story));
    }

    /// <summary>
    /// The code page of 8-bit text. Before Word 97 the file does not name it, but its language or its fonts tell.
    /// </summary>
    public Encoding FindEncoding()
    {
        if (Version == 8)
        {
            return CodePages.Western;
        }

        if (Main.U16(20) == MacCharacterSet)
        {
            return CodePages.Find(10000);
        }

        var codePage = CodePages.OfLanguage(Main.U16(6));
        for (
            var font = this[WordTable.Fonts].Cut(2);
            codePage is null && !font.IsEmpty;
            font = font.Cut(font.U8(0) + 1)
        )
        {
            codePage = CodePages.OfFont(font.U8(Version == 2 ? 2 : 4));
        }

        return CodePages.Find(codePage ?? 0);
    }

    private long LengthOf(Story story) =>
        Version == 2 && story > Story.Comments
            ? 0
            : Math.Max(0, Main.I32((Version == 8 ? 0x4C : 0x34) + (4 * (int)story)));

    private int Slot(WordTable table) => (Version == 8 ? 0x9A : 0x58) + ((Version == 2 ? 6 : 8) * (int)table);

    private bool Has(int flag) => (Main.U16(10) & flag) != 0;
}
