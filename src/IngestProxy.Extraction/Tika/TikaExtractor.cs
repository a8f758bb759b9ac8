using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Formats.Mail;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Tika;

/// <summary>Shares the files between the workers and a Tika Server.</summary>
internal sealed class TikaExtractor(IDocumentExtractor workers, TikaClient tika, TikaMode mode) : IDocumentExtractor
{
    /// <summary>Whether Tika would read the type as Elasticsearch does, which has no parser for mail.</summary>
    public static bool ReadsAsElasticsearch(string mediaType)
    {
        var type = MediaTypes.WithoutParameters(mediaType);
        return FormatRegistry.Instance.FindAsInElasticsearch(type) is not null && !MailExtractor.Reads(type);
    }

    public async Task<ExtractionResult> ExtractAsync(
        Stream file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        // The stream can be read only once, and the file may be needed twice.
        using var spool = new Spool();
        int count;
        while ((count = await file.ReadAsync(spool.GetMemory(), cancellation)) > 0)
        {
            spool.Advance(count);
        }

        var bytes = spool.Complete();
        var result = await ReadAsync(bytes, request, cancellation);
        return result with { Sha256 = result.Sha256 ?? request.HashIfWanted(bytes) };
    }

    private static bool MayDoBetterElsewhere(ExtractionException fault) =>
        fault.Failure is ExtractionFailure.Unreadable or ExtractionFailure.Crashed or ExtractionFailure.Bug;

    private async Task<ExtractionResult> ReadAsync(
        ReadOnlyMemory<byte> bytes,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        if (
            mode == TikaMode.All
            && !bytes.IsEmpty
            && await TryTikaFirstAsync(bytes, request, cancellation) is { } fromTika
        )
        {
            return fromTika;
        }

        ExtractionResult fromWorker;
        try
        {
            fromWorker = await workers.ExtractAsync(new MemoryReadStream(bytes), request, cancellation);
        }
        catch (ExtractionException fault) when (MayDoBetterElsewhere(fault))
        {
            // A locked file does not get here, nor one that exceeds a limit, which would do the same harm in Tika.
            if (!await MayGoToTikaAsync(bytes, request, cancellation))
            {
                throw;
            }

            return await RetryWithTikaAsync(bytes, request, fault, cancellation);
        }

        var needsTika = !fromWorker.HadParser && !bytes.IsEmpty && !request.Types.ElasticsearchOnly;
        return needsTika ? await AskTikaAsync(bytes, request, cancellation) : fromWorker;
    }

    // Returns null if a worker must read the file instead.
    private async Task<ExtractionResult?> TryTikaFirstAsync(
        ReadOnlyMemory<byte> bytes,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        if (!await MayGoToTikaAsync(bytes, request, cancellation))
        {
            return null;
        }

        var fromTika = await AskUnlessOptionsAreIgnoredAsync(bytes, request, cancellation);
        if (fromTika is null)
        {
            return null;
        }

        // Tika cannot be told a charset without being told the type too. So a text whose charset Tika has had to guess
        // is read by a worker.
        var hasGuessedCharset =
            request.Charset is not null && fromTika.ContentType.Contains("charset=", StringComparison.Ordinal);
        return hasGuessedCharset ? null : await AddDetailsFromWorkerAsync(fromTika, bytes, request, cancellation);
    }

    // Returns null if the request has a password or asks for OCR, and this Tika takes neither. Only its first answer
    // shows that, so the test is made both before and after asking.
    private async Task<ExtractionResult?> AskUnlessOptionsAreIgnoredAsync(
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        bool OptionsAreIgnored() => tika.IgnoresOptions && (request.Password ?? request.OcrLanguages) is not null;
        try
        {
            var result = OptionsAreIgnored() ? null : await AskTikaAsync(file, request, cancellation);
            return OptionsAreIgnored() ? null : result;
        }
        catch (ExtractionException) when (OptionsAreIgnored())
        {
            return null;
        }
    }

    // Where types are forbidden, a name must not choose Tika's parser.
    private Task<ExtractionResult> AskTikaAsync(
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        CancellationToken cancellation
    ) => tika.ExtractAsync(file, request.Types.ForbidsAny ? request with { Name = null } : request, cancellation);

    /// <exception cref="ExtractionException">The file's type is forbidden.</exception>
    private async Task<bool> MayGoToTikaAsync(
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        if (request.Types is { ForbidsAny: false, ElasticsearchOnly: false })
        {
            return true;
        }

        var detectOnly = request with { OnlyDetects = true };
        var detected = await workers.ExtractAsync(new MemoryReadStream(file), detectOnly, cancellation);
        return !request.Types.ElasticsearchOnly || ReadsAsElasticsearch(detected.ContentType);
    }

    // Tika's text shows no pages and no structure, and it spells the addresses of eml and msg differently.
    private async Task<ExtractionResult> AddDetailsFromWorkerAsync(
        ExtractionResult result,
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        Field[] betterFromWorker = [Field.PageTexts, Field.Mail, Field.Markdown, Field.Passages];
        var fields = FieldSet.Of(betterFromWorker.Where(request.Fields.Contains));
        if (fields == default)
        {
            return result;
        }

        try
        {
            var detailsOnly = request with { Fields = fields };
            var fromWorker = await workers.ExtractAsync(new MemoryReadStream(file), detailsOnly, cancellation);
            var details = result.Details with { Pages = fromWorker.Details.Pages, Mail = fromWorker.Details.Mail };
            var hasStructure = fromWorker.Details is { Markdown: not null } or { Passages.Count: > 0 };
            if (hasStructure)
            {
                details = details with
                {
                    Markdown = fromWorker.Details.Markdown,
                    Passages = fromWorker.Details.Passages,
                };
            }

            return result with
            {
                Details = details,
                Truncated = result.Truncated || fromWorker.Truncated,
            };
        }
        catch (ExtractionException fault)
            when (MayDoBetterElsewhere(fault) || fault.Failure is ExtractionFailure.Locked)
        {
            return result;
        }
    }

    private async Task<ExtractionResult> RetryWithTikaAsync(
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        ExtractionException workerFault,
        CancellationToken cancellation
    )
    {
        try
        {
            var result = await AskTikaAsync(file, request, cancellation);
            if (result.HadParser)
            {
                return result;
            }
        }
        catch (ExtractionException fault) when (MayDoBetterElsewhere(fault))
        {
            // The worker's error says more about the cause than the name of a Java class does.
        }

        throw workerFault;
    }
}
