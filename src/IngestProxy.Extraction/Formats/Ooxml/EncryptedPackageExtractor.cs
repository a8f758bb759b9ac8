using System.Buffers;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats.Office.Encryption;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ooxml;

/// <summary>
/// Opens an encrypted Office file ([MS-OFFCRYPTO] 2.3.4), and reads the package in it as if that had been sent.
/// </summary>
internal sealed class EncryptedPackageExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (context.MediaType == OleDetector.RightsManaged)
        {
            throw new ExtractionException(
                ExtractionFailure.Locked,
                "The Office file is locked by rights management: it needs a key."
            );
        }

        using var file = new CompoundFile(input, context.Budget);
        var info = file.Read("EncryptionInfo");
        var key = Passwords.Unlock(context, "Office file", password => PackageKey.TryCreate(info, password));

        var stream = file.Read("EncryptedPackage");
        using var spool = new Spool();
        for (
            var (index, rest) = (0, stream.Cut(sizeof(long)));
            !rest.IsEmpty;
            index++, rest = rest.Cut(PackageKey.SegmentLength)
        )
        {
            context.Budget.ReportProgress();
            spool.Write(key.DecryptSegment(rest.Cut(0, PackageKey.SegmentLength), index));
        }

        var package = new DocumentInput(new ByteRange(spool.Complete()).Cut(0, stream.I64(0)).Memory, input.Name);
        if (!package.Bytes.Span.StartsWith("PK"u8))
        {
            throw new InvalidDataException("what it decrypts to is no package.");
        }

        context.Extract(package);
    }
}
