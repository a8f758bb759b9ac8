using Org.BouncyCastle.Crypto.Engines;
using Org.BouncyCastle.Crypto.Parameters;

namespace IngestProxy.Extraction.Containers;

/// <summary>The cipher of old PDF and Office files, which .NET does not have.</summary>
internal static class Rc4
{
    /// <summary>Decrypts in place, or encrypts, which is the same.</summary>
    public static void Apply(byte[] key, Span<byte> data)
    {
        var engine = new RC4Engine();
        engine.Init(forEncryption: false, new KeyParameter(key));
        engine.ProcessBytes(data, data);
    }

    /// <summary>Decrypts a copy of the data.</summary>
    public static byte[] Decrypt(byte[] key, ReadOnlySpan<byte> data)
    {
        var plain = data.ToArray();
        Apply(key, plain);
        return plain;
    }
}
