using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Formats.Mail;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Tika;

/// <summary>Shares the files between the workers and a Tika Server.</summary>
internal sealed class TikaExtractor(IDocumentExtractor workers, TikaClient tika, TikaMode mode) : IDocumentExtractor
{
    /// <summary>Whether Tika would read the type as Elasticsearch does, which has no parser for mail.</summary>
    public static bool ReadsAsElasticsearch(string mediaType) =>
        MediaTypes.Bare(mediaType) is var type
        && FormatRegistry.Instance.FindAsInElasticsearch(type) is not null
        && !MailExtractor.Reads(type);

    public async Task<ExtractionResult> ExtractAsync(
        Stream file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        // The stream can be read only once, and the file may be needed twice.
        using var spool = new Spool();
        for (int count; (count = await file.ReadAsync(spool.GetMemory(), cancellation)) > 0; )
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
            && await MayGoToTikaAsync(bytes, request, cancellation)
            && await AskUnlessOptionsAreIgnoredAsync(bytes, request, cancellation) is { } fromTika
        )
        {
            // Tika cannot be told a charset without being told the type too. So a text that it has had to guess at is
            // read here.
            var hasGuessedCharset =
                request.Charset is not null && fromTika.ContentType.Contains("charset=", StringComparison.Ordinal);
            if (!hasGuessedCharset)
            {
                return await AddOwnDetailsAsync(fromTika, bytes, request, cancellation);
            }
        }

        ExtractionResult own;
        try
        {
            own = await workers.ExtractAsync(new MemoryReadStream(bytes), request, cancellation);
        }
        catch (ExtractionException fault) when (MayDoBetterElsewhere(fault))
        {
            // Not a file that is past a limit, which would do the same harm there, nor a locked one.
            if (!await MayGoToTikaAsync(bytes, request, cancellation))
            {
                throw;
            }

            return await RescueAsync(bytes, request, fault, cancellation);
        }

        return own.HadParser || bytes.IsEmpty || request.Types.ElasticsearchOnly
            ? own
            : await AskTikaAsync(bytes, request, cancellation);
    }

    // Null if the file needs its password or OCR, and this Tika takes neither. Its first answer tells that.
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

        var detected = await workers.ExtractAsync(
            new MemoryReadStream(file),
            request with
            {
                OnlyDetects = true,
            },
            cancellation
        );
        return !request.Types.ElasticsearchOnly || ReadsAsElasticsearch(detected.ContentType);
    }

    // Tika's text shows no pages and no structure, and it spells the addresses of eml and msg differently.
    private async Task<ExtractionResult> AddOwnDetailsAsync(
        ExtractionResult result,
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        Field[] betterHere = [Field.PageTexts, Field.Mail, Field.Markdown, Field.Passages];
        var fields = FieldSet.Of(betterHere.Where(request.Fields.Contains));
        if (fields == default)
        {
            return result;
        }

        try
        {
            var own = await workers.ExtractAsync(
                new MemoryReadStream(file),
                request with
                {
                    Fields = fields,
                },
                cancellation
            );
            var details = result.Details with { Pages = own.Details.Pages, Mail = own.Details.Mail };
            var hasOwnStructure = own.Details is { Markdown: not null } or { Passages.Count: > 0 };
            if (hasOwnStructure)
            {
                details = details with { Markdown = own.Details.Markdown, Passages = own.Details.Passages };
            }

            return result with
            {
                Details = details,
                Truncated = result.Truncated || own.Truncated,
            };
        }
        catch (ExtractionException fault)
            when (MayDoBetterElsewhere(fault) || fault.Failure is ExtractionFailure.Locked)
        {
            return result;
        }
    }

    private async Task<ExtractionResult> RescueAsync(
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        ExtractionException own,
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
            // Ours says more of the cause than a Java class's name does.
        }

        throw own;
    }
}
