using System.Net.Http.Headers;
using System.Text;

namespace IngestProxy.EndToEnd.Tests.Harness;

/// <summary>Literal HTTP to a proxy or an engine. Paths go out exactly as they are written.</summary>
public sealed record Api(Uri Url)
{
    /// <summary>How long any test waits for anything.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(120);

    private static readonly HttpClient Shared = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Patience };

    public HttpClient Client { get; init; } = Shared;

    private IEnumerable<(string Name, string Value)> Headers { get; init; } = [];

    public Api With(string header, string value) => this with { Headers = [.. Headers, (header, value)] };

    public Task<Answer> GetAsync(string target) => SendAsync(HttpMethod.Get, target, null);

    public Task<Answer> DeleteAsync(string target) => SendAsync(HttpMethod.Delete, target, null);

    public Task<Answer> PutAsync(string target, string json) =>
        SendAsync(HttpMethod.Put, target, Content(Encoding.UTF8.GetBytes(json)));

    public Task<Answer> PostAsync(string target, string json) =>
        SendAsync(HttpMethod.Post, target, Content(Encoding.UTF8.GetBytes(json)));

    public Task<Answer> BulkAsync(string target, params IEnumerable<string> lines) =>
        SendAsync(
            HttpMethod.Post,
            target,
            Content(Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"), "application/x-ndjson")
        );

    public static HttpContent Content(byte[] body, string type = "application/json") =>
        new ByteArrayContent(body) { Headers = { ContentType = MediaTypeHeaderValue.Parse(type) } };

    public async Task<Answer> SendAsync(HttpMethod method, string target, HttpContent? content)
    {
        var url = new Uri(
            Url.ToString().TrimEnd('/') + target,
            new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true }
        );
        using var request = new HttpRequestMessage(method, url) { Content = content };
        foreach (var (name, value) in Headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await Client.SendAsync(request);
        var headers = response
            .Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .ToDictionary(header => header.Key, header => header.Value.ToString(), StringComparer.OrdinalIgnoreCase);
        return new Answer((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync(), headers);
    }
}
