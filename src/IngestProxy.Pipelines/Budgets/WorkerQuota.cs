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
    private const int SlowTrialsAlwaysAllowed = 4;
    private const int TrialsPerSlowOne = 50;

    private readonly SemaphoreSlim _slots = new(workers);
    private volatile QueueFullException? _refusal;
    private int _trials;
    private int _slowTrials;

    /// <summary>
    /// Counts a new <see cref="Trial"/>, or returns false if too many of the request's trials have taken too long.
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

    /// <summary>Runs a job once the request has a free slot for it, and there is memory for its result.</summary>
    /// <param name="budget">The budget of the job's document.</param>
    /// <param name="job">
    /// The job. It charges its result to the budget before it returns, so that the next job sees the memory as used.
    /// </param>
    /// <param name="cancellation">Ends a wait.</param>
    public async Task<T> RunAsync<T>(DocumentBudget budget, Func<Task<T>> job, CancellationToken cancellation)
    {
        var hasSlot = false;
        try
        {
            await TakeSlotAsync(budget, cancellation);
            hasSlot = true;

            // Once one job of the request is refused, all are. Otherwise each job of a bulk would wait out the timeout
            // in turn.
            if (_refusal is not null)
            {
                throw new QueueFullException(_refusal.Message);
            }

            return await job();
        }
        catch (QueueFullException refusal)
        {
            _refusal = refusal;
            throw;
        }
        finally
        {
            if (hasSlot)
            {
                _slots.Release();
            }
        }
    }

    // No slot is kept during a wait for memory, because the document that will free some may need that slot first.
    private async Task TakeSlotAsync(DocumentBudget budget, CancellationToken cancellation)
    {
        await _slots.WaitAsync(cancellation);
        while (_refusal is null && !budget.HasRoomForWorkerJob)
        {
            _slots.Release();
            await budget.WaitForWorkerRoomAsync(cancellation);
            await _slots.WaitAsync(cancellation);
        }
    }
}
