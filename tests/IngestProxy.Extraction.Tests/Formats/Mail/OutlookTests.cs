using System.Text;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Tests.Details;
using IngestProxy.Extraction.Tests.Formats.Office;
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

        Assert.Equal(
            "Plan From Desk Recipients to@example.org body Note a.txt attached forwarded",
            MailTests.Words(result)
        );
        Assert.Equal(
            ("Plan", "Desk", "2024-05-01T10:00:00Z"),
            (result.Metadata[Field.Title], result.Metadata[Field.Author], result.Metadata[Field.Date])
        );
        Assert.Equal(
            [new("a.txt", "text/plain", "attached", null), new(null, "application/vnd.ms-outlook", "forwarded", null)],
            result.Details.Embedded
        );
    }

    [Theory]
    [InlineData("logo.png", "logo@example.org", false)]
    [InlineData("smime.p7s", null, false)]
    [InlineData("scan.png", null, true)]
    public void An_unread_file_is_a_gap_unless_it_is_shown_in_the_body_or_signs_it(
        string name,
        string? contentId,
        bool isGap
    )
    {
        var result = Read(message =>
        {
            Put(message, "1000001F", Wide("body"));
            var file = message.CreateStorage("__attach_version1.0_#00000000");
            Put(file, "3707001F", Wide(name));
            Put(file, "37010102", [0, 1, 2, 3, 0, 0]);
            if (contentId is not null)
            {
                Put(file, "3712001F", Wide(contentId));
            }
        });

        Assert.Equal(isGap, result.Gaps != Gaps.None);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_message_gives_what_the_same_mail_gives_as_eml(bool throughExchange)
    {
        const string Headers =
            "From: =?utf-8?q?F=C3=A4hre?= <ferry@example.org>\r\nTo: \"Desk, Harbour\" <desk@example.org>, "
            + "quay@example.org\r\nCc: Pilot <pilot@example.org>\r\nSubject: =?utf-8?b?U3R1cm0g4pqT?=\r\n"
            + "Date: Wed, 1 May 2024 12:00:00 +0200\r\nMessage-ID: <1@example.org>\r\n";
        (int Kind, string Name, string Address)[] recipients =
        [
            (1, "Desk, Harbour", "desk@example.org"),
            (2, "Pilot", "pilot@example.org"),
            (1, "'quay@example.org'", "quay@example.org"),
            (3, "Blind", "blind@example.org"),
        ];

        var saved = Read(message =>
        {
            Put(message, "0037001F", Wide("Sturm ⚓"));
            Put(message, "0C1A001F", Wide("Fähre"));
            Put(message, "0C1F001F", Wide(throughExchange ? "/O=PORT/CN=FERRY" : "ferry@example.org"));
            Put(message, "1035001F", Wide("<1@example.org>"));
            if (throughExchange)
            {
                Put(message, "007D001F", Wide($"Microsoft Mail Internet Headers Version 2.0\r\n{Headers}"));
            }

            PutTable(message, 0x00390040, new DateTime(2024, 5, 1, 10, 0, 0, DateTimeKind.Utc).ToFileTimeUtc());
            foreach (var (index, (kind, name, address)) in recipients.Index())
            {
                var recipient = message.CreateStorage($"__recip_version1.0_#{index:X8}");
                PutTable(recipient, 0x0C150003, kind);
                Put(recipient, "3001001F", Wide(name));
                Put(recipient, "3003001F", Wide(throughExchange ? $"/O=PORT/CN={index}" : address));
            }
        }).Details;

        var expected = new MailSummary
        {
            From = new("Fähre", "ferry@example.org"),
            To = [new("Desk, Harbour", "desk@example.org"), new(null, "quay@example.org")],
            Cc = [new("Pilot", "pilot@example.org")],
            Subject = "Sturm ⚓",
            Sent = new DateTimeOffset(2024, 5, 1, 10, 0, 0, TimeSpan.Zero),
            MessageId = "1@example.org",
        };
        Assert.Equivalent(expected, saved.Mail, strict: true);
        Assert.Equivalent(expected, Detailed.Of($"{Headers}\r\nbody").Mail, strict: true);
        Assert.Contains(new FileProperty("Cc", "Pilot <pilot@example.org>"), saved.Properties);
    }

    [Fact]
    public void An_old_message_is_read_in_its_code_page() =>
        Assert.Equal(
            "план",
            Read(message =>
            {
                Put(message, "0037001E", [0xEF, 0xEB, 0xE0, 0xED, 0]);
                PutTable(message, 0x3FFD0003, 1251);
            }).Metadata[Field.Title]
        );

    [Theory]
    [InlineData(65001)]
    [InlineData(1251)]
    public void A_page_may_have_another_charset_than_the_other_strings(int codePage) =>
        Assert.Matches(
            @"\Aплан\s+отчёт\s+\z",
            Read(message =>
            {
                Put(message, "0037001E", Raw.Narrow("план", 1251));
                Put(message, "1013001E", codePage == 1251 ? Raw.Narrow("<p>отчёт</p>", codePage) : "<p>отчёт</p>"u8);
                PutTable(message, 0x3FFD0003, 1251);
            }).Text
        );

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
        using (var root = RootStorage.Create(file, flags: StorageModeFlags.LeaveOpen))
        {
            fill(root);
        }

        return Detailed.Read(file.ToArray());
    }
}
