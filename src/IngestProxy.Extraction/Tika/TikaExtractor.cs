using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Tika;

/// <summary>Which files go to the Tika Server.</summary>
internal enum TikaMode
{
    /// <summary>Those of a type that no parser here reads, and those that one fails on.</summary>
    Fallback,

    /// <summary>All of them.</summary>
    All,
}

/// <summary>Shares the files between the workers and a Tika Server.</summary>
internal sealed class TikaExtractor(IDocumentExtractor workers, TikaClient tika, TikaMode mode) : IDocumentExtractor
{
    public async Task<ExtractionResult> ExtractAsync(Stream file, ExtractionRequest request, CancellationToken cancellation)
    {
        // The stream can be read only once, and the file may be needed twice.
        using var spool = new Spool();
        for (int count; (count = await file.ReadAsync(spool.GetMemory(), cancellation)) > 0;) spool.Advance(count);
        var bytes = spool.Complete();
        if (mode == TikaMode.All && !bytes.IsEmpty) return await tika.ExtractAsync(bytes, request, cancellation);

        ExtractionResult own;
        try
        {
            own = await workers.ExtractAsync(new MemoryReadStream(bytes), request, cancellation);
        }
        catch (ExtractionException fault) when (fault.Failure is ExtractionFailure.Unreadable or ExtractionFailure.Crashed)
        {
            // Not a file that is past a limit, which would do the same harm there, nor a locked one.
            return await RescueAsync(bytes, request, fault, cancellation);
        }

        return own.HadParser || bytes.IsEmpty ? own : await tika.ExtractAsync(bytes, request, cancellation);
    }

    private async Task<ExtractionResult> RescueAsync(
        ReadOnlyMemory<byte> file, ExtractionRequest request, ExtractionException own, CancellationToken cancellation)
    {
        try
        {
            var result = await tika.ExtractAsync(file, request, cancellation);
            if (result.HadParser) return result;
        }
        catch (ExtractionException fault) when (fault.Failure == ExtractionFailure.Unreadable)
        {
            // Ours says more of the cause than a Java class's name does.
        }

        throw own;
    }
}
