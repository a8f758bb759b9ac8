using System.Globalization;
using System.Text;
using System.Text.Json;
using Polly;
using Polly.CircuitBreaker;
using Polly.Timeout;

namespace IngestProxy.Extraction.Tika;

/// <summary>
/// Has a Tika Server read a file, through <c>PUT /rmeta/text</c>, the one route that gives text, properties and the
/// cause of a failure.
/// </summary>
internal sealed class TikaClient : IDisposable
{
    private const string Setting = $"{ExtractionOptions.Section}:{nameof(ExtractionOptions.TikaUrl)}";

    // Tika counts the white space before a text, and the title, against its limit.
    private const int LimitSlack = 2000;

    private readonly HttpClient _http;
    private readonly ResiliencePipeline _resilience;
    private readonly TimeSpan _timeout;

    public TikaClient(ExtractionOptions options)
    {
        _timeout = options.TikaTimeout;
        _http = new HttpClient(
            new SocketsHttpHandler
            {
                UseProxy = false,
                AllowAutoRedirect = false,
                PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            }
        )
        {
            BaseAddress = new Uri(options.TikaUrl!.TrimEnd('/') + "/"),
            Timeout = Timeout.InfiniteTimeSpan,
            MaxResponseContentBufferSize = options.MaxResultBytes,
        };

        // A server that has run out of memory or time restarts, and is better left alone while it does.
        _resilience = new ResiliencePipelineBuilder()
            .AddCircuitBreaker(
                new CircuitBreakerStrategyOptions
                {
                    ShouldHandle = new PredicateBuilder()
                        .Handle<HttpRequestException>()
                        .Handle<TimeoutRejectedException>(),
                    FailureRatio = 0.5,
                    MinimumThroughput = 5,
                    SamplingDuration = _timeout + TimeSpan.FromSeconds(30),
                    BreakDuration = TimeSpan.FromSeconds(10),
                }
            )
            .AddTimeout(_timeout)
            .Build();
    }

    /// <summary>
    /// Whether the last answer came from Tika 4, which takes no password and no choice of OCR with a file.
    /// </summary>
    public bool IgnoresOptions { get; private set; }

    /// <exception cref="ExtractionException">Tika cannot read the file.</exception>
    /// <exception cref="ExtractionUnavailableException">Tika is down or busy.</exception>
    public async Task<ExtractionResult> ExtractAsync(
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        try
        {
            return await _resilience.ExecuteAsync(async token => await SendAsync(file, request, token), cancellation);
        }
        catch (TimeoutRejectedException)
        {
            throw new ExtractionException(
                ExtractionFailure.LimitExceeded,
                $"Tika took more than {_timeout:c} over the file. "
                    + $"Raise {ExtractionOptions.Section}:{nameof(ExtractionOptions.TikaTimeout)} to allow longer."
            );
        }
        catch (BrokenCircuitException)
        {
            throw new ExtractionUnavailableException(
                $"The Tika Server at {Setting} keeps failing, and is not being asked for a moment."
            );
        }
        catch (HttpRequestException fault)
        {
            throw new ExtractionUnavailableException(
                $"The Tika Server at {Setting} cannot be used: {fault.GetBaseException().Message}",
                fault
            );
        }
    }

    public void Dispose() => _http.Dispose();

    private static HttpRequestMessage ToMessage(ReadOnlyMemory<byte> file, ExtractionRequest request)
    {
        var message = new HttpRequestMessage(HttpMethod.Put, "rmeta/text")
        {
            Content = new ReadOnlyMemoryContent(file),
        };
        var headers = message.Headers;
        headers.Add("Accept", "application/json");
        if (request.MaxChars is >= 0 and < 900_000_000)
        {
            headers.Add("writeLimit", (request.MaxChars + LimitSlack).ToString(CultureInfo.InvariantCulture));
        }

        if (request.Password is { } password)
        {
            headers.Add("Password_Base64_UTF-8", Convert.ToBase64String(Encoding.UTF8.GetBytes(password)));
        }

        if (request.OcrLanguages is { } languages)
        {
            headers.Add("X-Tika-OCRLanguage", languages);
        }
        else
        {
            headers.Add("X-Tika-OCRskipOcr", "true");
        }

        if (request.OcrReadsAllPictures)
        {
            headers.Add("X-Tika-PDFextractInlineImages", "true");
        }

        // Only the extension is a hint, and only letters and digits are safe in a header and in Tika's log.
        var extension = Path.GetExtension(request.Name);
        var isSafe = extension is { Length: > 1 and <= 16 } && extension[1..].All(char.IsAsciiLetterOrDigit);
        if (isSafe)
        {
            message.Content.Headers.TryAddWithoutValidation(
                "Content-Disposition",
                $"attachment; filename=\"file{extension}\""
            );
        }

        return message;
    }

    // Tika 4 reads each file in another process. If the file ends that process, Tika answers 503 and names the cause.
    private static ExtractionException? FaultOfFile(int status, ReadOnlySpan<byte> body) =>
        status switch
        {
            415 or 422 or 500 => new(ExtractionFailure.Unreadable, $"Tika cannot read the file (status {status})."),
            413 => new(ExtractionFailure.LimitExceeded, "The file or its text is larger than the Tika Server allows."),
            503 when body.IndexOf("\"TIMEOUT\""u8) >= 0 => new(
                ExtractionFailure.LimitExceeded,
                "The file ran into the Tika Server's time limit."
            ),
            503 when body.IndexOf("\"OOM\""u8) >= 0 => new(
                ExtractionFailure.LimitExceeded,
                "The Tika Server ran out of memory on the file."
            ),
            503 when body.IndexOf("\"UNSPECIFIED_CRASH\""u8) >= 0 => new(
                ExtractionFailure.Crashed,
                "Tika's parser crashed on the file."
            ),
            _ => null,
        };

    private async Task<ExtractionResult> SendAsync(
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        using var message = ToMessage(file, request);
        try
        {
            using var response = await ReceiveAsync(message, cancellation);
            var body = await response.Content.ReadAsByteArrayAsync(cancellation);
            if (FaultOfFile((int)response.StatusCode, body) is { } fileFault)
            {
                throw fileFault;
            }

            // Any other status, such as 503 while Tika restarts, says nothing about the file.
            response.EnsureSuccessStatusCode();
            using var documents = JsonDocument.Parse(body);
            IgnoresOptions = TikaAnswer.IsOfVersion4(documents.RootElement);
            return TikaAnswer.Read(documents.RootElement, request);
        }
        catch (HttpRequestException fault) when (fault.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw ExtractionException.ResultTooLarge((int)_http.MaxResponseContentBufferSize);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw new HttpRequestException("Its answer is not that of a Tika Server.");
        }
    }

    // A server may run continuations on the threads that wait for sockets, where reading the answer's JSON would hold
    // up all of its connections. So the method continues in the thread pool.
    private async Task<HttpResponseMessage> ReceiveAsync(HttpRequestMessage message, CancellationToken cancellation)
    {
        try
        {
            return await _http.SendAsync(message, cancellation);
        }
        finally
        {
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }
    }
}
