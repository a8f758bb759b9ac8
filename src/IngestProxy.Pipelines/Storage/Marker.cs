using System.Security.Cryptography;
using System.Text;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Storage;

/// <summary>
/// The two fields that tell a stored pipeline's guard that the proxy has run the head. One names the definition; the
/// other is a name that no cluster accepts in a source, so a document that no guard has cleared is never indexed.
/// </summary>
internal sealed record Marker(string Key)
{
    public const string Backstop = "_field_names";
    public const string Owner = "ingest-proxy";
    private const string Prefix = "_ingest_proxy_";

    /// <param name="original">The definition, as the guard's description holds it.</param>
    public static Marker For(string original) => new(Prefix + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(original)), 0, 8));

    /// <summary>Whether a source claims to have been through a proxy.</summary>
    public static bool IsIn(MapValue source) => source.Keys.Any(key => key.StartsWith(Prefix, StringComparison.Ordinal));

    /// <summary>A quick test without parsing. False means that <see cref="IsIn"/> is false for every source in these bytes.</summary>
    public static bool MayBeIn(ReadOnlySpan<byte> json)
    {
        if (json.IndexOf("_ingest_proxy_"u8) >= 0) return true;

        // A key could spell a letter or the underscore as an escape.
        for (int at; (at = json.IndexOf(@"\u00"u8)) >= 0;)
        {
            json = json[(at + 4)..];
            if (json is [(byte)'6' or (byte)'7', ..] or [(byte)'5', (byte)'f' or (byte)'F', ..]) return true;
        }

        return false;
    }

    public void AddTo(MapValue source)
    {
        source[Key] = 1;
        source[Backstop] = Owner;
    }
}
