using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Detection;

/// <summary>Tells the formats that live in an OLE2 file apart by the names of their streams.</summary>
internal static class OleDetector
{
    /// <summary>An OLE2 file of no known format.</summary>
    public const string Generic = "application/x-tika-msoffice";

    /// <summary>An OLE object that only wraps another file.</summary>
    public const string Wrapper = "application/x-tika-msoffice-embedded";

    /// <summary>An OOXML package encrypted with a password.</summary>
    public const string EncryptedOoxml = "application/x-tika-ooxml-protected";

    /// <summary>A document under rights management.</summary>
    public const string RightsManaged = "application/x-tika-ole-drm-encrypted";

    /// <summary>
    /// The stream that holds a document of an old format under rights management. The format's own streams then hold
    /// only a notice.
    /// </summary>
    public const string ManagedContent = "\tDRMContent";

    private const string ClassStream = "\u0001CompObj";
    private const string Works = "application/vnd.ms-works";

    public static string Detect(DocumentInput input)
    {
        using var file = new CompoundFile(input);
        return Detect(file);
    }

    public static string Detect(CompoundFile file) =>
        DetectOtherSuite(file) ?? DetectOffice(file) ?? DetectObject(file);

    /// <summary>Whether the type is an OLE2 format of which Tika reads nothing but the property sets.</summary>
    public static bool HasOnlyProperties(string type) => type is "application/vnd.ms-project" or "application/sldworks";

    // Other suites are tried first, because some of their files also hold a stream with one of Office's names.
    private static string? DetectOtherSuite(CompoundFile file)
    {
        var has = file.Names.Contains;
        if (has("SwDocContentMgr") && has("SwDocMgrTempStorage"))
        {
            return "application/sldworks";
        }

        if (has("StarCalcDocument"))
        {
            return "application/vnd.stardivision.calc";
        }

        if (has("StarWriterDocument"))
        {
            return "application/vnd.stardivision.writer";
        }

        if (has("StarDrawDocument3"))
        {
            return file.Mentions(ClassStream, "StarImpress"u8)
                ? "application/vnd.stardivision.impress"
                : "application/vnd.stardivision.draw";
        }

        if (has("WksSSWorkBook"))
        {
            return "application/x-tika-msworks-spreadsheet";
        }

        if (has("PerfectOffice_MAIN") && has("SlideShow"))
        {
            return "application/x-corelpresentations";
        }

        if ((has("PerfectOffice_MAIN") && has("PerfectOffice_OBJECTS")) || has("NativeContent_MAIN"))
        {
            return "application/x-quattro-pro";
        }

        return file.Mentions("FileHeader", "HWP Document File"u8) ? "application/x-hwp-v5" : null;
    }

    private static string? DetectOffice(CompoundFile file)
    {
        var has = file.Names.Contains;
        // A locked file may also have the streams of an old format, with no more in them than a notice for old readers.
        if (has("EncryptedPackage"))
        {
            return has("EncryptionInfo") ? EncryptedOoxml : RightsManaged;
        }

        if (has("Workbook") || has("Book"))
        {
            return file.Mentions(ClassStream, "MSGraph.Chart"u8)
                ? "application/vnd.ms-graph"
                : "application/vnd.ms-excel";
        }

        if (has("WordDocument"))
        {
            return "application/msword";
        }

        if (has("PowerPoint Document"))
        {
            return "application/vnd.ms-powerpoint";
        }

        if (has(ManagedContent))
        {
            return RightsManaged;
        }

        if (has("Quill"))
        {
            return "application/x-mspublisher";
        }

        if (has("VisioDocument"))
        {
            return "application/vnd.visio";
        }

        var isWorks =
            has("MatOST") || (has("CONTENTS") && (has("SPELLING") || file.Mentions(ClassStream, "Quill96"u8)));
        if (isWorks)
        {
            return Works;
        }

        var isProject =
            has(ClassStream)
            && file.Names.Any(name => name.StartsWith("Props", StringComparison.Ordinal))
            && file.Names.Any(name => name is [' ', ' ', ' ', >= '0' and <= '9', ..]);
        if (isProject)
        {
            return "application/vnd.ms-project";
        }

        return file.Names.Any(name => name.StartsWith("__substg1.0_", StringComparison.Ordinal))
            ? "application/vnd.ms-outlook"
            : null;
    }

    private static string DetectObject(CompoundFile file)
    {
        var has = file.Names.Contains;
        if (has("\u0001Ole10Native") || (has("CONTENTS") && has(ClassStream)))
        {
            return Wrapper;
        }

        return has("Equation Native") ? "application/vnd.ms-equation" : Generic;
    }
}
