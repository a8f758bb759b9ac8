using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Office.Encryption;

/// <summary>
/// The header and verifier that RC4 CryptoAPI and standard encryption share ([MS-OFFCRYPTO] 2.3.2, 2.3.3).
/// </summary>
/// <param name="info">From the version on.</param>
internal readonly struct CryptoApiHeader(ByteRange info)
{
    public int KeyLength => info.I32(28) is var bits and >= 40 and <= 256 ? bits / 8 : 5;

    public ByteRange Salt => Verifier.Cut(4, 16);

    public ByteRange EncryptedVerifier => Verifier.Cut(20, 16);

    public ByteRange EncryptedVerifierHash => Verifier.Cut(40, 32);

    private ByteRange Verifier => info.Cut(12L + info.U32(8));
}
