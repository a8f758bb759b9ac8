using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ooxml;

/// <summary>Refuses an encrypted Office file ([MS-OFFCRYPTO]), which would otherwise pass for one without text.</summary>
internal sealed class EncryptedPackageExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context) =>
        throw new ExtractionException(ExtractionFailure.Locked, "The Office file is locked: it needs a password or a key.");
}
