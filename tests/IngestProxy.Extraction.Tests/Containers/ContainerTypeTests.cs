using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Containers;

public sealed class ContainerTypeTests
{
    [Theory]
    [InlineData(
        "openxmlformats-officedocument.spreadsheetml.template.main+xml",
        "openxmlformats-officedocument.spreadsheetml.template"
    )]
    [InlineData("ms-word.document.macroEnabled.main+xml", "ms-word.document.macroenabled.12")]
    [InlineData("ms-word.template.macroEnabledTemplate.main+xml", "ms-word.template.macroenabled.12")]
    [InlineData("ms-excel.sheet.binary.macroEnabled.main", "ms-excel.sheet.binary.macroenabled.12")]
    [InlineData("ms-powerpoint.slideshow.macroEnabled.main+xml", "ms-powerpoint.slideshow.macroenabled.12")]
    [InlineData("ms-visio.drawing.main+xml", "ms-visio.drawing")]
    public void An_office_package_is_named_after_its_main_part(string mainType, string expected) =>
        Assert.Equal(
            $"application/vnd.{expected}",
            ZipDetector.Detect(new DocumentInput(new Package("any/main.xml", mainType).ToBytes()))
        );

    [Theory]
    [InlineData("application/vnd.oasis.opendocument.text", "mimetype", "application/vnd.oasis.opendocument.text")]
    [InlineData("application/epub+zip", "mimetype", "application/epub+zip\r\n")]
    [InlineData("application/zip", "mimetype", "not a type")]
    [InlineData(
        "application/vnd.sun.xml.writer",
        "META-INF/manifest.xml",
        "<m><e full-path='/' media-type='application/vnd.sun.xml.writer'/></m>"
    )]
    [InlineData(
        "application/vnd.apple.pages",
        "buildVersionHistory.plist index.xml",
        "<d xmlns='http://developer.apple.com/namespaces/sl'/>"
    )]
    [InlineData("application/vnd.apple.keynote.13", "Metadata/BuildVersionHistory.plist Index/Slide-1.iwa", "")]
    [InlineData("application/java-archive", "META-INF/MANIFEST.MF", "")]
    [InlineData("application/x-tika-java-web-archive", "META-INF/MANIFEST.MF WEB-INF/web.xml", "")]
    [InlineData("application/vnd.google-earth.kmz", "doc.kml files/pin.png", "")]
    [InlineData("application/zip", "notes.txt", "")]
    public void Other_zips_are_named_by_their_entries(string expected, string names, string content) =>
        Assert.Equal(
            expected,
            ZipDetector.Detect(new DocumentInput(Build.Zip(names.Split(' ').Select(name => (name, (object)content)))))
        );

    [Theory]
    [InlineData("application/msword", "WordDocument")]
    [InlineData("application/vnd.ms-excel", "WORKBOOK")]
    [InlineData("application/vnd.ms-excel", "Book")]
    [InlineData("application/vnd.ms-powerpoint", "PowerPoint Document")]
    [InlineData("application/vnd.visio", "VisioDocument")]
    [InlineData("application/x-mspublisher", "Quill")]
    [InlineData("application/vnd.ms-outlook", "__substg1.0_0037001F")]
    [InlineData("application/x-tika-ooxml-protected", "EncryptedPackage,EncryptionInfo")]
    [InlineData("application/x-tika-msoffice", "Other")]
    public void An_ole_file_is_named_by_its_streams(string expected, string names) =>
        Assert.Equal(
            expected,
            OleDetector.Detect(new DocumentInput(Build.Ole(names.Split(',').Select(name => (name, (object)"data")))))
        );

    [Fact]
    public void An_ole_file_cut_short_is_still_an_ole_file() =>
        Assert.Equal(
            OleDetector.Generic,
            OleDetector.Detect(new DocumentInput(Build.Ole(("WordDocument", "data")).AsMemory(0, 100)))
        );
}
