using System.Security.Cryptography;
using System.Security.Cryptography.Pkcs;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using IngestProxy.Extraction.Tests.Containers;

namespace IngestProxy.Extraction.Tests.Formats.Mail;

public sealed class MailTests
{
    private const string Head = "From: sender@example.org\nSubject: Hello\n";

    [Theory]
    [InlineData("UTF-8", "\n")]
    [InlineData("UTF-8", "\r")]
    [InlineData("UTF-16", "\r\n")]
    public void A_mail_gives_its_headers_its_body_once_and_its_attachments(string charset, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(charset);
        var result = Reader.Read([
            .. encoding.GetPreamble(),
            .. encoding.GetBytes(
                $"""
                From: =?koi8-r?B?z9TExcw=?= <desk@example.org>
                Subject: Grüße
                Date: Wed, 1 May 2024 12:00:00 +0200
                Content-Type: multipart/mixed; boundary=a

                --a
                Content-Type: multipart/alternative; boundary=b

                --b

                café open
                --b
                Content-Type: text/html; charset=iso-8859-1
                Content-Transfer-Encoding: quoted-printable

                <p>caf=E9 op=
                en</p>
                --b--
                --a
                Content-Type: application/octet-stream; name*=utf-8''%C3%BC.zip
                Content-Transfer-Encoding: base64

                {Convert.ToBase64String(Build.Zip(("in.txt", "packed")))}
                --a
                Content-Type: message/rfc822

                Subject: Earlier

                forwarded
                --a--
                """.ReplaceLineEndings(lineEnd)
            ),
        ]);

        Assert.Equal(
            "From: отдел <desk@example.org> Subject: Grüße Date: Wed, "
                + "1 May 2024 12:00:00 +0200 café open ü.zip in.txt packed "
                + "Subject: Earlier forwarded Content-Type: multipart/mixed; boundary=a",
            Words(result).Replace("\"", "", StringComparison.Ordinal)
        );
        Assert.Equal(
            ("Grüße", "отдел", "2024-05-01T10:00:00Z"),
            (result.Metadata[Field.Title], result.Metadata[Field.Author], result.Metadata[Field.Date])
        );
    }

    [Theory]
    [InlineData("Content-Type: text/plain; format=flowed; delsp=yes\n\nlight \nhouse\n")]
    [InlineData("Content-Type: text/plain; charset=no-such-charset\n\nlighthouse")]
    [InlineData("Content-Type: text/plain; charset=utf-7\n\n+AGw-ighthouse")]
    [InlineData("Content-Type: multipart/mixed; boundary=never\n\nlighthouse\n")]
    [InlineData(
        "Content-Type: multipart/alternative; boundary=b\n\n--b\n\nlighthouse\n--b\nContent-Type: text/html\n\n<img>\n"
    )]
    public void An_odd_or_damaged_body_is_still_read(string rest) =>
        Assert.Contains(
            "Hello lighthouse Content-Type",
            Words(Reader.Read(Encoding.ASCII.GetBytes(Head + rest))),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_memo_without_a_blank_line_before_its_text_loses_nothing() =>
        Assert.EndsWith(
            "Hello Grüße an alle. Note this: twice Bye",
            Words(Reader.Read(Encoding.UTF8.GetBytes(Head + "Grüße an alle.\nNote this: twice\nBye"))),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_stray_nul_does_not_turn_a_body_into_utf16() =>
        Assert.Contains(
            "we open at noon",
            Reader.Read(Encoding.ASCII.GetBytes(Head + "\nwe open at noon.\n\0")).Text,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_body_inside_a_signature_is_read()
    {
        using var key = ECDsa.Create();
        using var signer = new CertificateRequest("CN=desk", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UnixEpoch,
            DateTimeOffset.UnixEpoch.AddYears(1)
        );
        var signed = new SignedCms(new ContentInfo("Content-Type: text/plain\n\nlighthouse"u8.ToArray()));
        signed.ComputeSignature(new CmsSigner(signer) { IncludeOption = X509IncludeOption.None });
        var mail = $"{Head}Content-Type: application/pkcs7-mime\nContent-Transfer-Encoding: base64\n\n";

        var result = Reader.Read(Encoding.ASCII.GetBytes(mail + Convert.ToBase64String(signed.Encode())));

        Assert.Contains("Hello lighthouse", Words(result), StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_of_Apple_Mail_gives_the_mail_without_its_flags() =>
        Assert.EndsWith(
            "Hello body",
            Words(Reader.Read(Encoding.ASCII.GetBytes($"{Head.Length + 6}  \n{Head}\nbody\n<plist/>"))),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_mailbox_gives_every_mail() =>
        Assert.Equal(
            "From: sender@example.org Subject: Hello one From here on two words Subject: Next three",
            Words(
                Reader.Read(
                    Encoding.ASCII.GetBytes(
                        $"From a Wed May  1 10:00:00 2024\n{Head}\none\n\nFrom here on\ntwo words\n\nFrom "
                            + "b Wed May  1\nSubject: Next\n\nthree\n"
                    )
                )
            )
        );

    [Fact]
    public void Mails_inside_mails_are_followed_only_to_the_depth_limit()
    {
        var mail = string.Concat(Enumerable.Repeat(Head + "Content-Type: message/rfc822\n\n", 5000));
        var result = Reader.Read(
            Encoding.ASCII.GetBytes(mail),
            options: new ExtractionOptions { MaxEmbeddingDepth = 2 }
        );

        Assert.Equal(3, result.Text.AsSpan().Count("Hello"));
    }

    [Fact]
    public void A_winmail_file_gives_its_body_and_attachments()
    {
        byte[] file =
        [
            0x78,
            0x9F,
            0x3E,
            0x22,
            1,
            0,
            .. Attribute(1, 0x00089006, [0, 0, 1, 0]),
            .. Attribute(1, 0x0002800C, "body\0"u8),
            .. Attribute(2, 0x00069002, [1, .. new byte[13]]),
            .. Attribute(2, 0x00018010, "a.txt\0"u8),
            .. Attribute(2, 0x0006800F, "attached"u8),
        ];

        Assert.Equal("body a.txt attached", Words(Reader.Read(file)));
        Assert.StartsWith("body", Words(Reader.Read(file[..^6])), StringComparison.Ordinal);

        static byte[] Attribute(byte level, int id, ReadOnlySpan<byte> data) =>
            [
                level,
                .. BitConverter.GetBytes(id),
                .. Build.Counted(data.ToArray()),
                .. BitConverter.GetBytes((ushort)data.ToArray().Sum(value => value)),
            ];
    }

    internal static string Words(ExtractionResult result) =>
        string.Join(' ', result.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
