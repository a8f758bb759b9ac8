using System.Text;
using OpenMcdf;

namespace IngestProxy.Extraction.Tests.Formats.Mail;

public sealed class OutlookTests
{
    [Fact]
    public void A_message_gives_its_body_once_then_its_attached_files_and_messages()
    {
        var result = Read(message =>
        {
            Put(message, "0037001F", Wide("Plan"));
            Put(message, "0C1A001F", Wide("Desk"));
            Put(message, "1000001F", Wide("body"));
            Put(message, "10130102", "<p>body</p>"u8);
            PutTable(message, 0x00390040, new DateTime(2024, 5, 1, 10, 0, 0, DateTimeKind.Utc).ToFileTimeUtc());
            Put(message.CreateStorage("__recip_version1.0_#00000000"), "39FE001F", Wide("to@example.org"));
            var file = message.CreateStorage("__attach_version1.0_#00000000");
            Put(file, "3001001F", Wide("Note"));
            Put(file, "3707001F", Wide("a.txt"));
            Put(file, "37010102", "attached"u8);
            var inner = message.CreateStorage("__attach_version1.0_#00000001").CreateStorage("__substg1.0_3701000D");
            PutTable(inner, 0, 0);
            Put(inner, "1000001F", Wide("forwarded"));
        });

        Assert.Equal("Plan From Desk Recipients to@example.org body Note a.txt attached forwarded", MailTests.Words(result));
        Assert.Equal(
            ("Plan", "Desk", "2024-05-01T10:00:00Z"),
            (result.Metadata[Field.Title], result.Metadata[Field.Author], result.Metadata[Field.Date]));
    }

    [Fact]
    public void An_old_message_is_read_in_its_code_page() => Assert.Equal("план", Read(message =>
    {
        Put(message, "0037001E", [0xEF, 0xEB, 0xE0, 0xED, 0]);
        PutTable(message, 0x3FFD0003, 1251);
    }).Metadata[Field.Title]);

    private static byte[] Wide(string text) => Encoding.Unicode.GetBytes(text);

    private static void Put(Storage item, string tag, ReadOnlySpan<byte> value)
    {
        using var stream = item.CreateStream("__substg1.0_" + tag);
        stream.Write(value);
    }

    private static void PutTable(Storage item, int tag, long value)
    {
        using var stream = item.CreateStream("__properties_version1.0");
        stream.Write([.. new byte[32], .. BitConverter.GetBytes(tag), 0, 0, 0, 0, .. BitConverter.GetBytes(value)]);
    }

    private static ExtractionResult Read(Action<Storage> fill)
    {
        using var file = new MemoryStream();
        using (var root = RootStorage.Create(file, flags: StorageModeFlags.LeaveOpen)) fill(root);
        return Reader.Read(file.ToArray());
    }
}
