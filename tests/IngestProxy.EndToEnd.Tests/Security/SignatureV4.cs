using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Security;

/// <summary>
/// Checks a signature as Amazon would. It follows AWS's "Create a signed AWS API request", and shares no code with the
/// SDK.
/// </summary>
internal static partial class SignatureV4
{
    public static bool IsValid(SeenRequest request, string secret, string scopeEnd)
    {
        var parts = Parts().Match(request.Authorization ?? "");
        var claimedHash = request.Headers.GetValueOrDefault("X-Amz-Content-Sha256");
        if (
            !parts.Success
            || !parts.Groups["scope"].Value.EndsWith($"/{scopeEnd}/aws4_request", StringComparison.Ordinal)
        )
        {
            return false;
        }

        if (claimedHash is not null && claimedHash != Hash(request.Bytes))
        {
            return false;
        }

        var scope = parts.Groups["scope"].Value;
        var names = parts.Groups["names"].Value;
        var target = request.Target.Split('?', 2);
        string[] canonical =
        [
            request.Method,
            string.Join('/', target[0].Split('/').Select(Uri.EscapeDataString)),
            CanonicalQuery(target.ElementAtOrDefault(1) ?? ""),
            string.Concat(names.Split(';').Select(name => $"{name}:{request.Headers[name].Trim()}\n")),
            names,
            Hash(request.Bytes),
        ];
        var signed =
            $"AWS4-HMAC-SHA256\n{request.Headers["X-Amz-Date"]}\n{scope}\n{Hash(Utf8(string.Join('\n', canonical)))}";
        var signature = scope
            .Split('/')
            .Append(signed)
            .Aggregate(Utf8($"AWS4{secret}"), (key, part) => HMACSHA256.HashData(key, Utf8(part)));
        return Convert.ToHexStringLower(signature) == parts.Groups["signature"].Value;
    }

    private static string CanonicalQuery(string query) =>
        string.Join(
            '&',
            query
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(parameter =>
                    parameter
                        .Split('=', 2)
                        .Select(text => Uri.EscapeDataString(Uri.UnescapeDataString(text.Replace('+', ' '))))
                )
                .Select(pair => (Name: pair.First(), Value: pair.ElementAtOrDefault(1) ?? ""))
                .OrderBy(pair => pair.Name, StringComparer.Ordinal)
                .ThenBy(pair => pair.Value, StringComparer.Ordinal)
                .Select(pair => $"{pair.Name}={pair.Value}")
        );

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    [GeneratedRegex(
        @"^AWS4-HMAC-SHA256 Credential=\w+/(?<scope>[^,]+), ?SignedHeaders=(?<names>[^,]+), ?Signature=(?<signature>\w+)$"
    )]
    private static partial Regex Parts();
}
