using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>
/// The properties of a message, recipient or attachment ([MS-OXMSG] 2.2). What is damaged counts as absent.
/// </summary>
/// <param name="storage">Where they are kept.</param>
/// <param name="context">Its budget counts what is read, since many streams can be made to share their sectors.</param>
/// <param name="message">The message that a recipient or attachment belongs to.</param>
internal sealed class OutlookItem(CompoundFile storage, ExtractionContext context, OutlookItem? message = null)
{
    private const string Table = "__properties_version1.0";
    private const int Alignment = 8,
        Integer = 0x0003,
        FileTime = 0x0040;

    private Charset? _charset;

    /// <summary>The charset that the message had on the Internet, which its HTML is in.</summary>
    public Charset? InternetCharset => CodePage(OutlookTag.InternetCodePage);

    /// <summary>The charset that the message names for its strings that are not Unicode.</summary>
    public Charset? DeclaredCharset => CodePage(OutlookTag.MessageCodePage) ?? InternetCharset;

    /// <summary>The message or OLE object that an attachment holds.</summary>
    public CompoundFile? Attached => storage.Storage(NameOf(OutlookTag.AttachedData, "000D"));

    public IEnumerable<OutlookItem> Recipients => Children("__recip_version1.0_");

    // Of the strings that are not Unicode. Old messages name no code page, or only the one that they were sent in.
    private Charset Charset =>
        message?.Charset
        ?? (
            _charset ??= CharsetDetector.Detect(
                [.. Narrow(OutlookTag.Subject), .. Narrow(OutlookTag.SenderName), .. Narrow(OutlookTag.Body)],
                DeclaredCharset,
                Charset.StatedIn(context.Request)
            )
        );

    public static bool IsMessage(CompoundFile storage) => storage.Names.Contains(Table);

    public string? Text(OutlookTag tag)
    {
        if (Read(NameOf(tag, "001F")).Utf16().TrimEnd('\0') is { Length: > 0 } wide)
        {
            return wide;
        }

        return Narrow(tag) is { IsEmpty: false } narrow ? Charset.Encoding.GetString(narrow) : null;
    }

    public ReadOnlyMemory<byte> Bytes(OutlookTag tag) => Read(NameOf(tag, "0102")).Memory;

    /// <summary>The bytes of a string that is not Unicode.</summary>
    public ReadOnlyMemory<byte> Undecoded(OutlookTag tag) => Read(NameOf(tag, "001E")).Memory.TrimEnd((byte)0);

    public int Number(OutlookTag tag) => (int)Fixed(tag, Integer);

    public DateTimeOffset? Time(OutlookTag tag) =>
        Fixed(tag, FileTime) is > 0 and var time && time < DateTime.MaxValue.ToFileTimeUtc()
            ? DateTime.FromFileTimeUtc(time)
            : null;

    public IEnumerable<OutlookItem> Children(string prefix) =>
        storage
            .Names.Where(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            .Order(StringComparer.OrdinalIgnoreCase)
            .Select(storage.Storage)
            .OfType<CompoundFile>()
            .Select(child => new OutlookItem(child, context, this));

    private static string NameOf(OutlookTag tag, string type) => $"__substg1.0_{(int)tag:X4}{type}";

    private ReadOnlySpan<byte> Narrow(OutlookTag tag) => Undecoded(tag).Span;

    private Charset? CodePage(OutlookTag tag) =>
        Number(tag) is > 0 and <= ushort.MaxValue and var codePage
        && (
            codePage is Charset.Utf8 or Charset.Latin1
            || CodePagesEncodingProvider.Instance.GetEncoding(codePage) is not null
        )
            ? Charset.Of(codePage)
            : null;

    // 2.4: an entry is a tag, flags and a value, after a header of 8, 24 or 32 bytes. Looking at every eighth byte
    // suits all three.
    private long Fixed(OutlookTag tag, int type)
    {
        var table = Read(Table);
        for (var at = Alignment; at < table.Length; at += Alignment)
        {
            if (table.U16(at) == type && table.U16(at + 2) == (int)tag)
            {
                return table.I64(at + 8);
            }
        }

        return 0;
    }

    private ByteRange Read(string name)
    {
        var bytes = storage.Read(name);
        context.Budget.CountInflated(bytes.Length);
        return bytes;
    }
}
