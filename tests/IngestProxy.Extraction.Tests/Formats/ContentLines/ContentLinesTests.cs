using System.Text;

namespace IngestProxy.Extraction.Tests.Formats.ContentLines;

public sealed class ContentLinesTests
{
    [Theory]
    [InlineData(
        "2.0",
        "DESCRIPTION:the har\r\n vest\\nBudget\\, then\r\n\t lunch",
        "DESCRIPTION: the harvest\nBudget, then lunch"
    )]
    [InlineData("2.0", "SUMMARY:K\u00C3\r\n \u00B6ln", "SUMMARY: Köln")]
    [InlineData(
        "2.0",
        "ATTENDEE;CN=\"Desk: East\":mailto:a@example.org",
        "ATTENDEE;CN=\"Desk: East\": mailto:a@example.org"
    )]
    [InlineData("2.0", "X-ALT-DESC;FMTTYPE=text/html:<b>K&ouml\\;ln</b>", "X-ALT-DESC;FMTTYPE=text/html: Köln")]
    [InlineData("2.0", "ATTACH;ENCODING=BASE64:YmFy\r\n bGV5", "ATTACH: \nbarley")]
    [InlineData("2.1", "FN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:J=C3=\r\n=BCrgen", "FN: Jürgen")]
    [InlineData("2.1", "NOTE;quoted-printable;CHARSET=windows-1251:=E4=E0=0D=0A=\r\nnext", "NOTE: да\nnext")]
    [InlineData("2.1", "NOTE:C:\\new\r\n folder", "NOTE: C:\\new folder")]
    [InlineData("2.1", "PHOTO;JPEG;ENCODING=BASE64:\r\n /9j/4AAQ\r\n SkZJRg==\r\n", "PHOTO;JPEG: ")]
    [InlineData("4.0", "PHOTO:data:image/jpeg;base64,/9j/4AAQ", "PHOTO: ")]
    public void A_property_is_unfolded_and_decoded(string version, string property, string expected) =>
        Assert.Equal(
            ($"BEGIN: VCARD\nVERSION: {version}\n{expected}\nEND: VCARD\n", Gaps.None),
            Reader.ReadWithGaps(
                Encoding.Latin1.GetBytes($"BEGIN:VCARD\r\nVERSION:{version}\r\n{property}\r\nEND:VCARD\r\n")
            )
        );

    [Fact]
    public void A_calendar_in_utf16_or_in_a_mail_is_unfolded_too()
    {
        const string Calendar = "BEGIN:VCALENDAR\nSUMMARY:Grü\n ße\nEND:VCALENDAR\n";

        Assert.Contains("Grüße", Reader.Read(Encoding.Unicode.GetBytes(Calendar)).Text);
        Assert.Contains(
            "Grüße",
            Reader
                .Read(Encoding.UTF8.GetBytes($"From: a@example.org\nTo: b\nContent-Type: text/calendar\n\n{Calendar}"))
                .Text
        );
    }
}
