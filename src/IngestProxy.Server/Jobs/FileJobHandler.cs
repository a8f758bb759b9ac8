using System.Runtime.InteropServices;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Workers.Host;

namespace IngestProxy.Jobs;

/// <summary>Reads the file of a <see cref="FileJob"/>, in the worker.</summary>
internal static class FileJobHandler
{
    public static void Handle(JobContext job)
    {
        var serializer = FileHandlerJson.Default.FileAnswer;
        using var spool = new Spool();
        try
        {
            var received = Receive(job.Input, spool);
            var request = job.ReadRequest(FileHandlerJson.Default.FileRequest);
            using var shared = request.SharedPath is null ? null : SharedFile.TryOpen(request);
            if (request.SharedPath is not null && shared is null)
            {
                job.Answer(new FileAnswer { CannotOpenSharedFile = true }, serializer);
                return;
            }

            var result = Read(job, request, shared?.Bytes ?? received);

            // The text is sent as the UTF-16 that it is in memory, so that neither side transcodes it.
            job.Answer(FileAnswer.Of(result), serializer, MemoryMarshal.AsBytes(result.Text.AsSpan()));
        }
        catch (ExtractionException fault)
        {
            job.Answer(
                new FileAnswer
                {
                    Error = fault.Message,
                    Failure = (int)fault.Failure,
                    BugStack = fault.BugStack,
                },
                serializer
            );
        }
        catch (Exception fault) when (fault is ExtractionUnavailableException or SpoolException)
        {
            job.Answer(new FileAnswer { Error = fault.Message }, serializer);
        }
    }

    private static ReadOnlyMemory<byte> Receive(Stream input, Spool spool)
    {
        const int PieceLength = 64 << 10;
        while (true)
        {
            var count = input.Read(spool.GetSpan(PieceLength));
            if (count == 0)
            {
                break;
            }

            spool.Advance(count);

            // A large file moves straight to a buffer of the full size, which the next large file reuses.
            if (spool.Length + PieceLength > Spool.SmallMemoryLimit)
            {
                spool.Expect(Spool.DefaultMemoryLimit);
            }

            if (spool.Length > int.MaxValue)
            {
                throw ExtractionException.FileTooLarge();
            }
        }

        return spool.Complete();
    }

    private static ExtractionResult Read(JobContext job, FileRequest message, ReadOnlyMemory<byte> file)
    {
        var request = message.ToRequest();
        var budget = new ExtractionBudget(message.ToOptions()) { BorrowCores = job.BorrowCores };
        var text = request.CreateSink();
        // The number changes whenever the parser's own count or the length of the text does.
        job.ReportProgress(() => ((long)budget.Progress << 32) | (uint)text.Length);
        var result = DocumentReader.Read(file, request, budget, text);

        // The plain text would take as much of the result's limit as the Markdown that is made from it.
        return request.Fields is { NeedsStructure: true, NeedsPlainText: false } ? result with { Text = "" } : result;
    }
}
