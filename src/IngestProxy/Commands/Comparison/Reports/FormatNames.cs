namespace IngestProxy.Commands.Comparison.Reports;

/// <summary>Short names for the media types that are too long for a table.</summary>
internal static class FormatNames
{
    private const string OpenXml = "application/vnd.openxmlformats-officedocument.";
    private const string OpenDocument = "application/vnd.oasis.opendocument.";

    public static string Of(string type) =>
        type switch
        {
            "application/msword" => "doc",
            "application/vnd.ms-excel" => "xls",
            "application/vnd.ms-powerpoint" => "ppt",
            "application/vnd.ms-outlook" => "msg",
            $"{OpenXml}wordprocessingml.document" => "docx",
            $"{OpenXml}wordprocessingml.template" => "dotx",
            $"{OpenXml}spreadsheetml.sheet" => "xlsx",
            $"{OpenXml}spreadsheetml.template" => "xltx",
            $"{OpenXml}presentationml.presentation" => "pptx",
            $"{OpenXml}presentationml.template" => "potx",
            $"{OpenXml}presentationml.slideshow" => "ppsx",
            "application/vnd.ms-word.document.macroenabled.12" => "docm",
            "application/vnd.ms-word.template.macroenabled.12" => "dotm",
            "application/vnd.ms-excel.sheet.macroenabled.12" => "xlsm",
            "application/vnd.ms-excel.template.macroenabled.12" => "xltm",
            "application/vnd.ms-excel.sheet.binary.macroenabled.12" => "xlsb",
            "application/vnd.ms-powerpoint.presentation.macroenabled.12" => "pptm",
            "application/vnd.ms-powerpoint.template.macroenabled.12" => "potm",
            "application/vnd.ms-powerpoint.slideshow.macroenabled.12" => "ppsm",
            $"{OpenDocument}text" => "odt",
            $"{OpenDocument}spreadsheet" => "ods",
            $"{OpenDocument}presentation" => "odp",
            "application/octet-stream" => "binary",
            "message/rfc822" => "eml",
            "text/plain" => "text",
            "text/html" => "html",
            _ => WithoutStart(WithoutStart(WithoutStart(type, OpenDocument), "application/vnd."), "application/"),
        };

    private static string WithoutStart(string text, string start) =>
        text.StartsWith(start, StringComparison.Ordinal) ? text[start.Length..] : text;
}
