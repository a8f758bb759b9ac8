using System.Diagnostics.CodeAnalysis;

namespace IngestProxy.Pipelines.Budgets;

/// <summary>
/// One request's share of the workers. The pool serves in order of arrival. A request that queues only as many jobs as
/// there are workers keeps them all busy, and still lets a small write in between the jobs of a huge bulk.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore has no handle.")]
internal sealed class WorkerQuota(int workers)
{
    // On a busy machine a trial is now and then slow through no fault of its own.
    private const int SlowTrialsAlwaysAllowed = 4,
        TrialsPerSlowOne = 50;

    private readonly SemaphoreSlim _places = new(workers);
    private volatile QueueFullException? _refusal;
    private int _trials;
    private int _slowTrials;

    /// <summary>
    /// Whether a <see cref="Trial"/> may start. None may while too many of the request's took too long.
    /// </summary>
    public bool TryStartTrial()
    {
        if (_slowTrials > SlowTrialsAlwaysAllowed + (_trials / TrialsPerSlowOne))
        {
            return false;
        }

        Interlocked.Increment(ref _trials);
        return true;
    }

    public void CountSlowTrial() => Interlocked.Increment(ref _slowTrials);

    /// <summary>Runs a job once the request has a place for it, and there is memory for its result.</summary>
    /// <param name="budget">Of the job's document.</param>
    /// <param name="job">Spends the size of its result before it returns, so that the next job sees it.</param>
    /// <param name="cancellation">Ends a wait.</param>
    public async Task<T> RunAsync<T>(DocumentBudget budget, Func<Task<T>> job, CancellationToken cancellation)
    {
        var hasPlace = false;
        try
        {
            await TakePlaceAsync(budget, cancellation);
            hasPlace = true;

            // Without this, each job of a bulk would wait out the whole time in turn.
            return _refusal is null ? await job() : throw new QueueFullException(_refusal.Message);
        }
        catch (QueueFullException refusal)
        {
            _refusal = refusal;
            throw;
        }
        finally
        {
            if (hasPlace)
            {
                _places.Release();
            }
        }
    }

    // No place is kept during a wait for memory, because the document that will free some may need that place first.
    private async Task TakePlaceAsync(DocumentBudget budget, CancellationToken cancellation)
    {
        await _places.WaitAsync(cancellation);
        while (_refusal is null && !budget.HasRoomForWorkerJob)
        {
            _places.Release();
            await budget.WaitForWorkerRoomAsync(cancellation);
            await _places.WaitAsync(cancellation);
        }
    }
}
