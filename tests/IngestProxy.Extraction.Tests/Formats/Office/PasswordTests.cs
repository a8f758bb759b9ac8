namespace IngestProxy.Extraction.Tests.Formats.Office;

// Apache POI encrypted these samples.
public sealed class PasswordTests
{
    public static TheoryData<string> Locked =>
        ["agile.docx", "standard.docx", "cryptoapi.doc", "cryptoapi.ppt", "cryptoapi.xls", "rc4.xls", "xor.xls"];

    [Theory]
    [MemberData(nameof(Locked))]
    public void The_password_opens_a_locked_file(string name) =>
        Assert.EndsWith("Hidden words", Raw.Words(Sample(name), "sesame"));

    [Theory]
    [MemberData(nameof(Locked))]
    public void A_locked_file_says_whether_the_password_is_missing_or_wrong(string name)
    {
        var missing = Assert.Throws<ExtractionException>(() => Raw.Words(Sample(name)));
        var wrong = Assert.Throws<ExtractionException>(() => Raw.Words(Sample(name), "barley"));

        Assert.Equal((ExtractionFailure.Locked, ExtractionFailure.Locked), (missing.Failure, wrong.Failure));
        Assert.EndsWith("is locked: it needs a password.", missing.Message);
        Assert.EndsWith("is locked: the password is wrong.", wrong.Message);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("barley")]
    public void The_default_password_of_excel_is_always_tried(string? password) =>
        Assert.Equal("Vault Hidden words", Raw.Words(Sample("default-password.xls"), password));

    [Fact]
    public void An_opened_package_has_its_own_type() =>
        Assert.Equal(
            "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
            Reader.Read(Sample("agile.docx"), new ExtractionRequest { Password = "sesame" }).ContentType
        );

    [Fact]
    public void Encrypted_properties_are_read_too() =>
        Assert.Equal(
            "Hidden title",
            Reader.Read(Sample("cryptoapi.ppt"), new ExtractionRequest { Password = "sesame" }).Metadata[Field.Title]
        );

    private static byte[] Sample(string name) => Reader.Sample($"Office/{name}");
}
