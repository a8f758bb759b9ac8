using System.Text;

namespace IngestProxy.Extraction.Structure.Building;

/// <summary>
/// Decides which addresses become links. Only those of the web and of mail do, since a page would run a
/// <c>javascript:</c> link.
/// </summary>
internal static class LinkAddress
{
    private const int MaxLength = 2_000;

    private static readonly string[] Schemes = ["http://", "https://", "mailto:"];

    /// <returns>The address, with all that could end it in Markdown percent-encoded. Null if it is no link.</returns>
    public static string? Of(ReadOnlySpan<char> address)
    {
        address = address.Trim();
        if (address.Length > MaxLength || !HasScheme(address))
        {
            return null;
        }

        var encoded = new StringBuilder(address.Length);
        foreach (var character in address)
        {
            var isUnsafe =
                char.IsWhiteSpace(character) || char.IsControl(character) || "()<>|\\`\"".Contains(character);
            if (isUnsafe)
            {
                encoded.Append(Uri.EscapeDataString([character]));
            }
            else
            {
                encoded.Append(character);
            }
        }

        return encoded.ToString();
    }

    private static bool HasScheme(ReadOnlySpan<char> address)
    {
        foreach (var scheme in Schemes)
        {
            if (address.Length > scheme.Length && address.StartsWith(scheme, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
