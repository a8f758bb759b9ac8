using System.Text;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Files;

/// <summary>The properties that have a structure, in indices that map them dynamically.</summary>
public sealed class DetailTests(TestBed bed) : EngineTest(bed)
{
    private const string Step = """
        {"attachment":{"field":"data","remove_binary":true,"properties":["page_texts","mail","embedded","metadata"]}}
        """;

    [Fact]
    public async Task A_mail_is_found_by_its_sender_its_date_and_its_attachment()
    {
        await StoreAsync(Step);
        var archive = Samples.Zip(("b.pdf", Samples.Pdf("Ebb")), ("c.pdf", Samples.LockedPdf));

        (await WriteAsync(WithFile(Mail("Storm", "a.zip", archive)))).Expect(201);

        var stored = await Engine.GetAsync($"/{Name}/_source/1");
        Answer.AssertJson(
            """
            {"from":{"name":"Fähre","address":"ferry@example.org"},"to":[{"address":"desk@example.org"}],
             "cc":[{"name":"Pilot","address":"pilot@example.org"}],
             "subject":"Storm","sent":"2024-05-01T10:00:00Z","message_id":"1@example.org"}
            """,
            stored["attachment.mail"]
        );
        Answer.AssertJson(
            """
            [{"name":"a.zip","content_type":"application/zip","content":"b.pdf\nc.pdf"},
             {"name":"b.pdf","content_type":"application/pdf","content":"Ebb"},
             {"name":"c.pdf","content_type":"application/pdf","error":"The PDF is locked: it needs a password."}]
            """,
            stored["attachment.embedded"]
        );
        await Engine.PostAsync($"/{Name}/_refresh", "");
        var found = await Proxy.PostAsync(
            $"/{Name}/_count",
            """
            {"query":{"bool":{"filter":[
              {"term":{"attachment.mail.from.address.keyword":"ferry@example.org"}},{"match":{"attachment.mail.from.name":"fähre"}},
              {"range":{"attachment.mail.sent":{"gte":"2024-05-01||/M"}}},{"match":{"attachment.embedded.content":"ebb"}}]}}}
            """
        );
        Assert.Equal("1", found.Text("count"));
    }

    [Fact]
    // csharpier-ignore
    public async Task No_file_makes_a_date_of_a_field_or_adds_one()
    {
        string[] dates =
        [
            "2024-05-01",
            "2024-05",
            "2024",
            "2024-05-01T10",
            "2024-05-01T10:00:00,5+0200",
            "2024-05-01T10:00:00Europe/Paris",
            "2024T10", "2024-05T10:00", "-2024-05-01", "+12024-05-01", "2024-05-01Z", "2024/05/01", "2024/5/1",
            "2024/05/01 10:00:00", "2024/05/01 1:2:3", "2024-1234", "2024-05Z", "2024-05+02:00", "2024Z", "2024+02:00",
            "2024-05-01+02:00", "2024/05/01 +0200",
            "2024/05/01 10:00:00 +0200",
            "24/05/01",
            "20240501",
            "20240501T100000Z",
            "1714557600000",
            "true",
        ];
        var page = $"<html>{string.Concat(dates.Select(date => $"<meta name='{date}' content='{date}'>"))}";
        await StoreAsync(Step);

        var answer = await Proxy.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("index", 1),
            WithFile(page),
            Action("index", 2),
            WithFile(Samples.Pdf(dates[0])),
            Action("index", 3),
            WithFile(Mail(dates[0], dates[0], Encoding.UTF8.GetBytes(dates[0]))),
            Action("index", 4),
            WithFile(Samples.Pdf("Ebb")),
            Action("index", 5),
            WithFile(Mail("Storm", "a.txt", [.. "Ebb"u8]))
        );

        Assert.True(answer.Statuses.All(item => item.Status == 201), answer.Body);
        var fields = (await Engine.GetAsync($"/{Name}/_field_caps?fields=attachment.*"))["fields"]!.AsObject();
        Assert.Equal(
            ["attachment.mail.sent"],
            fields.Where(field => field.Value!["date"] is not null).Select(field => field.Key)
        );
        Assert.Equal(
            ["name", "value"],
            (await Engine.GetAsync($"/{Name}/_mapping"))[
                $"{Name}.mappings.properties.attachment.properties.metadata.properties"
            ]!
                .AsObject()
                .Select(field => field.Key)
        );
    }

    private static string Mail(string subject, string name, byte[] file) =>
        $"""
            From: =?utf-8?q?F=C3=A4hre?= <ferry@example.org>
            To: desk@example.org
            Cc: Pilot <pilot@example.org>
            Subject: {subject}
            Date: Wed, 1 May 2024 12:00:00 +0200
            Message-ID: <1@example.org>
            Content-Type: application/octet-stream; name="{name}"
            Content-Transfer-Encoding: base64

            {Convert.ToBase64String(file)}
            """;
}
