using System.Text;
using IngestProxy.Extraction.Details;

namespace IngestProxy.Extraction.Tests.Details;

/// <summary>That Outlook's format gives the same is among its own tests.</summary>
public sealed class MailSummaryTests
{
    [Theory]
    [InlineData("Ann Lee; Bob <b@example.org>; c@example.org", "Ann Lee<> Bob<b@example.org> <c@example.org>")]
    [InlineData("Bob <b@example.org>; Ann Lee; c@example.org;", "Bob<b@example.org> Ann Lee<> <c@example.org>")]
    [InlineData("b@example.org (B; b); Crew: c@example.org;", "B; b<b@example.org> <c@example.org>")]
    [InlineData("b@example.org; c@example.org", "<b@example.org> <c@example.org>")]
    [InlineData("\"Lee; Ann\" <a@example.org>, c@example.org", "Lee; Ann<a@example.org> <c@example.org>")]
    [InlineData("c@xn--bcher-kva.example, d@bücher.example", "<c@xn--bcher-kva.example> <d@xn--bcher-kva.example>")]
    public void Each_recipient_is_found_however_the_list_is_spelled(string header, string expected)
    {
        var recipients = Detailed.Of($"Subject: s\nTo: {header}\n\nbody").Mail!.To;

        Assert.Equal(expected, string.Join(' ', recipients.Select(to => $"{to.Name}<{to.Address}>")));
    }

    [Theory]
    [InlineData("=?iso-8859-1?q?F=E4hre?= <ferry@example.org>", "Fähre", "ferry@example.org")]
    [InlineData("\"Desk, Harbour\" <desk@example.org>", "Desk, Harbour", "desk@example.org")]
    [InlineData("\"'desk@example.org'\" <desk@example.org>", null, "desk@example.org")]
    [InlineData("desk@example.org (Desk)", "Desk", "desk@example.org")]
    [InlineData("Harbour Desk", "Harbour Desk", null)]
    public void A_sender_has_a_name_an_address_or_both(string header, string? name, string? address) =>
        Assert.Equal(new Mailbox(name, address), Detailed.Of($"From: {header}\nSubject: s\n\nbody").Mail!.From);

    [Fact]
    public void A_group_stands_for_its_members_and_a_date_that_is_none_is_left_out()
    {
        var mail = Detailed
            .Of("To: Crew: a@example.org, b@example.org;\nCc: undisclosed-recipients:;\nDate: soon\n\nbody")
            .Mail!;

        Assert.Equal(["a@example.org", "b@example.org"], mail.To.Select(mailbox => mailbox.Address));
        Assert.Equal((0, null), (mail.Cc.Count, mail.Sent));
    }

    [Fact]
    public void A_mail_inside_a_file_is_not_the_files_own()
    {
        Assert.Null(Detailed.Read(Containers.Build.Zip(("a.eml", Detailed.Mail("\nbody")))).Details.Mail);
        Assert.Null(
            Detailed.Read(Detailed.Mail("Content-Type: message/rfc822\n\nSubject: Old\n\nbody")).Details.Mail!.Subject
        );
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void A_huge_header_reads_as_it_would_on_one_line_and_the_body_keeps_its_lines(string lineEnd)
    {
        string Text(string gap) =>
            Reader
                .Read(
                    Encoding.ASCII.GetBytes(
                        $"Subject: s\nTo: {string.Join(gap, Enumerable.Repeat("crew@example.org", 20_000))}\n\none\n two".ReplaceLineEndings(
                            lineEnd
                        )
                    ),
                    new ExtractionRequest { MaxChars = -1 }
                )
                .Text;

        Assert.Equal(Text(", "), Text(",\n "));
        Assert.EndsWith($"one{lineEnd} two\n", Text(",\n "), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(-1, MailSummary.MaxRecipients)]
    [InlineData(100, 5)]
    public void Countless_recipients_are_cut_and_crowd_nothing_out(int maxChars, int kept)
    {
        var recipients = string.Join(",\n ", Enumerable.Range(0, 15_000).Select(number => $"{number:D5}@example.org"));

        var mail = Detailed.Of($"Subject: Storm\nTo: {recipients}\nMessage-ID: <1@x.org>\n\nbody", maxChars).Mail!;

        Assert.Equal((kept, "Storm", "1@x.org"), (mail.To.Count, mail.Subject, mail.MessageId));
    }
}
