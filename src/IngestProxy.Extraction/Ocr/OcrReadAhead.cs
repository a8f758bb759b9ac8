using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Ocr;

/// <summary>Reads one page with Tesseract. It may run on any thread.</summary>
internal delegate OcrPage? OcrWork(CancellationToken cancellation);

/// <summary>
/// Gives the pages of one file in their order, and starts on the following ones while other cores are idle. A page's
/// result, or its error, comes out only when that page is asked for, so the answer does not depend on the load.
/// </summary>
internal sealed class OcrReadAhead(ExtractionBudget budget) : IDisposable
{
    /// <summary>
    /// The most cores to borrow. One thread draws all pages, in a tenth of the time that Tesseract needs for them, so
    /// further cores would wait for that thread.
    /// </summary>
    public const int MaxSpareCores = 7;

    // A page that is read early is wasted if the text reaches its limit first. This limit bounds the waste.
    private const int MaxPagesAheadPerCore = 3;

    private readonly Dictionary<int, Reading> _started = [];

    /// <param name="index">The page that is needed now. It must be higher than in the call before.</param>
    /// <param name="prepare">Gives the work for that page, or null if it is empty.</param>
    /// <param name="prepareAhead">Gives the work for a later page, or null unless that will probably be needed.</param>
    public OcrPage? Read(int index, Func<OcrWork?> prepare, Func<int, OcrWork?> prepareAhead)
    {
        Abandon(page => page < index);
        var spareCores = budget.BorrowCores(MaxSpareCores);
        if (!_started.TryGetValue(index, out var needed))
        {
            if (prepare() is not { } work)
            {
                return null;
            }

            if (spareCores == 0)
            {
                return work(budget.Cancellation);
            }

            needed = new Reading(work, budget.Cancellation);
            _started[index] = needed;
        }

        var mayReadAhead = true;
        while (!needed.Result.IsCompleted)
        {
            mayReadAhead = mayReadAhead && TryFillCores(index, cores: 1 + spareCores, prepareAhead);
            Task.WaitAny([needed.Result, .. Running()], CancellationToken.None);
            spareCores = budget.BorrowCores(MaxSpareCores);
        }

        _started.Remove(index);
        using (needed)
        {
            return needed.Result.GetAwaiter().GetResult();
        }
    }

    /// <summary>Stops the work on all later pages, and waits until their processes have ended.</summary>
    public void StopAll() => Abandon(_ => true);

    /// <summary>Stops all work, and gives back the borrowed cores.</summary>
    public void Dispose()
    {
        StopAll();
        budget.BorrowCores(0);
    }

    private Task[] Running() => [.. _started.Values.Select(reading => reading.Result).Where(task => !task.IsCompleted)];

    /// <returns>False if the next page is not to be read ahead.</returns>
    private bool TryFillCores(int index, int cores, Func<int, OcrWork?> prepareAhead)
    {
        while (Running().Length < cores && _started.Count <= cores * MaxPagesAheadPerCore)
        {
            var next = index + _started.Count;
            if (prepareAhead(next) is not { } work)
            {
                return false;
            }

            _started[next] = new Reading(work, budget.Cancellation);
        }

        return true;
    }

    private void Abandon(Func<int, bool> isUnwanted)
    {
        foreach (var page in _started.Keys.Where(isUnwanted).ToList())
        {
            _started.Remove(page, out var reading);
            reading!.Dispose();
        }
    }

    private sealed class Reading : IDisposable
    {
        private readonly CancellationTokenSource _stop;

        public Reading(OcrWork work, CancellationToken cancellation)
        {
            _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            Result = Task.Factory.StartNew(
                () => work(_stop.Token),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }

        public Task<OcrPage?> Result { get; }

        public void Dispose()
        {
            _stop.Cancel();
            ((Task)Result).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            _stop.Dispose();
        }
    }
}
