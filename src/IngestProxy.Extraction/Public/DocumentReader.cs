using System.Globalization;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction;

/// <summary>Reads the text, Markdown, passages and metadata of a file in this process.</summary>
/// <remarks>Any number of threads may call these methods at once. A file's type is told from its bytes.</remarks>
public static partial class DocumentReader
{
    // The parsers limit how deep they nest, and those limits were set for the stack of a program's main thread on
    // Linux.
    private const int StackBytes = 8 << 20;

    /// <summary>Reads a file on disk.</summary>
    /// <param name="path">The file. Its name is the default for <see cref="ReadOptions.Name"/>.</param>
    /// <param name="options">How to read the file; null for the defaults.</param>
    /// <param name="cancellationToken">Ends the call at once, and the parser at its next page or record.</param>
    /// <returns>
    /// What was found. A type that no parser reads gives no text, and <see cref="Gaps.Unsupported"/>.
    /// </returns>
    /// <exception cref="DocumentException">The file is damaged or locked, or exceeds a limit.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static async Task<ExtractedDocument> ReadFileAsync(
        string path,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new ReadOptions();
        var named = options with { Name = options.Name ?? Path.GetFileName(path) };
        using var file = File.OpenRead(path);
        return await ReadAsync(file, named, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Reads a stream from its position to its end.</summary>
    /// <param name="file">
    /// The stream. It need not be able to seek, and is left open. Its exceptions reach the caller unchanged.
    /// </param>
    /// <param name="options">How to read the file; null for the defaults.</param>
    /// <param name="cancellationToken">Ends the call at once, and the parser at its next page or record.</param>
    /// <returns>
    /// What was found. A type that no parser reads gives no text, and <see cref="Gaps.Unsupported"/>.
    /// </returns>
    /// <exception cref="DocumentException">The file is damaged or locked, or exceeds a limit.</exception>
    public static async Task<ExtractedDocument> ReadAsync(
        Stream file,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(file);
        options ??= new ReadOptions();
        var request = options.ToRequest();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var budget = new ExtractionBudget(options.ToLimits()) { Cancellation = deadline.Token };
        try
        {
            var spool = await CopyToSpoolAsync(file, cancellationToken).ConfigureAwait(false);
            deadline.CancelAfter(options.Timeout);
            var reading = ReadOnOwnThread(spool, request, budget);
            return ExtractedDocument.Of(await reading.WaitAsync(deadline.Token).ConfigureAwait(false));
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw DocumentException.TimedOut(options.Timeout);
        }
        catch (ExtractionException fault)
        {
            throw DocumentException.Of(fault);
        }
        catch (Exception fault) when (fault is ExtractionUnavailableException or SpoolException)
        {
            throw new DocumentException(DocumentFault.Unavailable, fault.Message, fault.InnerException);
        }
    }

    // Even a file on disk is copied, because the process would crash if a file that it had mapped were cut short.
    private static async Task<Spool> CopyToSpoolAsync(Stream file, CancellationToken cancellation)
    {
        const int PieceLength = 64 << 10;
        var spool = new Spool();
        try
        {
            int count;
            while ((count = await file.ReadAsync(spool.GetMemory(PieceLength), cancellation).ConfigureAwait(false)) > 0)
            {
                spool.Advance(count);
                if (spool.Length > int.MaxValue)
                {
                    throw ExtractionException.FileTooLarge();
                }
            }

            return spool;
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    // The thread disposes of the spool, since it may outlive a call that was cancelled.
    private static Task<ExtractionResult> ReadOnOwnThread(
        Spool spool,
        ExtractionRequest request,
        ExtractionBudget budget
    )
    {
        var outcome = new TaskCompletionSource<ExtractionResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(Run, StackBytes) { IsBackground = true, Name = nameof(DocumentReader) }.Start();
        return outcome.Task;

        void Run()
        {
            // The answer must not depend on the application's culture.
            CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            try
            {
                ExtractionResult result;
                using (spool)
                {
                    result = Read(spool.Complete(), request, budget);
                }

                outcome.SetResult(result);
            }
            catch (Exception) when (budget.Cancellation.IsCancellationRequested)
            {
                outcome.SetCanceled(budget.Cancellation);
            }
            catch (Exception fault)
            {
                outcome.SetException(fault);
            }
        }
    }
}
