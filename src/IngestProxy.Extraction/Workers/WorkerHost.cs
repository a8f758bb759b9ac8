using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Workers;

/// <summary>The worker's side: reads one file after another until the pool closes the pipe.</summary>
internal sealed class WorkerHost(Stream input, Stream output)
{
    // The same room for a parser's recursion on every platform.
    private const int StackSize = 16 << 20;

    private readonly ProgressReporter _reporter = new(output);

    /// <summary>Turns this process into a worker.</summary>
    public static void Run()
    {
        WorkerIsolation.IgnoreStopSignalsAndForbidCoreFiles();
        NetworkBan.Impose();
        var (input, output) = WorkerIsolation.TakePipes();
        var parser = new Thread(new WorkerHost(input, output).Serve, StackSize) { Name = "Parser" };
        parser.Start();
        parser.Join();
    }

    private void Serve()
    {
        try
        {
            while (true) ServeOneFile();
        }
        catch (IOException)
        {
            // The pool has gone, and with it the reason to run.
        }
    }

    private void ServeOneFile()
    {
        var payload = new byte[ReadHeader().Length];
        input.ReadExactly(payload);
        var (request, options) = WorkerProtocol.ReadRequest(payload);
        output.Write(WorkerProtocol.Frame(FrameKind.Accepted).Span);

        using var spool = new Spool();
        try
        {
            if (Receive(spool) is { } file) WorkerProtocol.WriteResult(output, Read(file, request, options));
        }
        catch (ExtractionException fault)
        {
            output.Write(WorkerProtocol.FailureFrame(fault).Span);
        }
        catch (Exception fault) when (fault is ExtractionUnavailableException or SpoolException)
        {
            output.Write(WorkerProtocol.UnavailableFrame(fault.Message).Span);
        }
    }

    private ExtractionResult Read(ReadOnlyMemory<byte> file, ExtractionRequest request, ExtractionOptions options)
    {
        var (budget, text) = (new ExtractionBudget(options), new TextSink(request.MaxChars));
        _reporter.Start(() => ((long)budget.Progress << 32) | (uint)text.Length, options.StallTimeout);
        try
        {
            return DocumentReader.Read(file, request, budget, text);
        }
        finally
        {
            _reporter.Stop();
        }
    }

    /// <summary>Takes every frame of the file, even of one that cannot be kept, so that both sides stay in step.</summary>
    /// <returns>Null if the pool abandoned the file.</returns>
    private ReadOnlyMemory<byte>? Receive(Spool spool)
    {
        Exception? refusal = null;
        while (true)
        {
            var (kind, length) = ReadHeader();
            if (kind is FrameKind.Abandon) return null;
            if (kind is FrameKind.End) return refusal is null ? spool.Complete() : throw refusal;

            refusal ??= Keep(spool, length);
            if (refusal is not null) input.ReadExactly(new byte[length]);
        }
    }

    private Exception? Keep(Spool spool, int length)
    {
        if (spool.Length + length > int.MaxValue)
        {
            return new ExtractionException(ExtractionFailure.LimitExceeded, "A file of more than 2 GiB cannot be read.");
        }

        try
        {
            input.ReadExactly(spool.GetSpan(length)[..length]);
            spool.Advance(length);
            return null;
        }
        catch (SpoolException fault)
        {
            return fault;
        }
    }

    private (FrameKind Kind, int Length) ReadHeader()
    {
        Span<byte> header = stackalloc byte[WorkerProtocol.HeaderLength];
        input.ReadExactly(header);
        return WorkerProtocol.ReadHeader(header);
    }
}
