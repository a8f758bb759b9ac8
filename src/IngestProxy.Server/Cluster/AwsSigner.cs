using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using Amazon;
using Amazon.Runtime;
using Amazon.Runtime.Credentials;
using Amazon.Runtime.Signing;
using Amazon.SecurityToken;
using IngestProxy.Http;
using IngestProxy.Settings;

namespace IngestProxy.Cluster;

/// <summary>
/// Signs requests with Signature Version 4, as the role or the user that the SDK's chain of credentials finds.
/// </summary>
internal sealed class AwsSigner(AwsOptions options)
{
    /// <summary>The SHA-256 of a body that can be read only once, in hex.</summary>
    public static readonly HttpRequestOptionsKey<string> BodyHash = new(nameof(BodyHash));

    private const string HashHeader = "X-Amz-Content-Sha256";

    // The signature sets these headers, and a caller's values for them would contradict it.
    private static readonly string[] SignatureHeaders =
    [
        "Authorization",
        "X-Amz-Date",
        "X-Amz-Security-Token",
        HashHeader,
    ];

    private readonly RegionEndpoint _region = RegionEndpoint.GetBySystemName(options.Region);
    private AWSCredentials? _credentials;

    public bool IsForServerless => options.IsServerless;

    /// <exception cref="HttpRequestException">
    /// There are no credentials. As with a failed connect, nothing has been sent.
    /// </exception>
    // The SDK finds the token service's client by its name, so a native build must be told to keep it.
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(AmazonSecurityTokenServiceClient))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(AmazonSecurityTokenServiceConfig))]
    public async Task SignAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        await SocketThreads.LeaveAsync(); // Hashing takes time, and the SDK waits for files and for other services.
        var description = new AWSSigningRequest { HttpMethod = request.Method, RequestUri = request.RequestUri };
        description.Headers[HashHeader] = request.Options.TryGetValue(BodyHash, out var known)
            ? known
            : await HashAsync(request.Content, cancellation);

        AWSSigningResult signature;
        try
        {
            _credentials ??= await DefaultAWSCredentialsIdentityResolver.GetCredentialsAsync();
            var signer = new AWSSigV4Parameters
            {
                Credentials = _credentials,
                Region = _region,
                Service = options.Service,
            };
            signature = await AWSSigV4Signer.SignAsync(description, signer, cancellation);
        }
        catch (Exception fault)
            when (fault is AmazonClientException or AmazonServiceException or IOException or HttpRequestException)
        {
            var reason = fault.Message.Split('\n')[0].Trim();
            throw new HttpRequestException(
                HttpRequestError.ConnectionError,
                $"the proxy has no AWS credentials to sign with: {reason}"
            );
        }

        foreach (var name in SignatureHeaders)
        {
            request.Headers.Remove(name);
        }

        foreach (var (name, value) in signature.Headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }
    }

    private static async Task<string> HashAsync(HttpContent? content, CancellationToken cancellation)
    {
        using var hash = SHA256.Create();
        await using (var sink = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
        {
            if (content is not null)
            {
                await content.CopyToAsync(sink, cancellation);
            }
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }
}
