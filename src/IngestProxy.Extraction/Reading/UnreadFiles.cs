using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Reading;

/// <summary>Decides whether a file that is not read leaves a gap in the text of the file that holds it.</summary>
internal static class UnreadFiles
{
    /// <summary>
    /// Whether the files in a host of this type are there for their own sake, as those of an archive or a mail are. The
    /// pictures, sounds and fonts in a document only serve that document.
    /// </summary>
    // csharpier-ignore
    public static bool IsArchiveOrMail(string hostType) =>
        hostType
            is "application/zip" or "application/x-tar" or "application/x-gtar" or "application/x-7z-compressed"
                or "application/gzip" or "application/x-bzip2" or "application/x-xz" or "application/zstd"
                or "message/rfc822" or "application/mbox" or "message/x-emlx" or "application/vnd.ms-outlook"
                or "application/vnd.ms-tnef"
        || hostType.StartsWith("application/x-rar-compressed", StringComparison.Ordinal);

    /// <summary>The gap that a file leaves if it is skipped without a look at its bytes.</summary>
    public static Gaps GapByName(string? name)
    {
        if (FileNames.IsImage(name))
        {
            return Gaps.NeedsOcr;
        }

        return FileNames.IsMedia(name) ? Gaps.Unsupported : Gaps.None;
    }

    /// <summary>Whether nobody would look for text in a file for which there is no parser.</summary>
    public static bool HasNoTextToLose(string mediaType, string? name, string hostType)
    {
        var isSystemFile = Path.GetFileName(name) is ".DS_Store" or "Thumbs.db" or ['.', '_', ..];
        var isSignature =
            mediaType is "application/pkcs7-signature" or "application/pgp-signature" || name is "smime.p7s";
        var isPictureOrSound = mediaType.Split('/')[0] is "image" or "audio" or "video";
        return isSystemFile || isSignature || (isPictureOrSound && !IsArchiveOrMail(hostType));
    }

    /// <summary>
    /// Whether the file is an Office or OpenDocument package with a picture other than its thumbnail.
    /// </summary>
    public static bool IsPackageWithPicture(DocumentInput input, ExtractionBudget budget) =>
        input.Bytes.Span.StartsWith("PK\x03\x04"u8)
        && new BoundedZip(input.Bytes, budget).Entries.Any(entry =>
            entry.Name.Split('/') is [.., "media" or "Pictures", var name] && FileNames.IsImage(name)
        );

    public static Gaps GapOf(ExtractionFailure failure) =>
        failure switch
        {
            ExtractionFailure.Locked => Gaps.Locked,
            ExtractionFailure.Forbidden => Gaps.None, // The operator has asked for that.
            _ => Gaps.Damaged,
        };
}
