namespace IngestProxy.Workers.Pool;

/// <summary>
/// Lends the cores and the memory of idle workers to jobs that can use several cores. A loan never makes another job
/// wait: the borrower asks again before each further piece of work, and then gets less.
/// </summary>
/// <param name="countIdle">Gives the number of workers without a job.</param>
internal sealed class IdleWorkers(Func<int> countIdle)
{
    private readonly Lock _lock = new();
    private int _lent;

    /// <summary>Replaces a job's loan with one that fits the present load.</summary>
    /// <param name="borrowed">How many workers the job has borrowed until now.</param>
    /// <param name="wanted">How many workers the job could use. Zero ends the loan.</param>
    /// <returns>How many workers the job has borrowed from now on.</returns>
    public int Renew(int borrowed, int wanted)
    {
        lock (_lock)
        {
            var lentToOthers = _lent - borrowed;
            var granted = Math.Max(0, Math.Min(wanted, countIdle() - lentToOthers));
            _lent = lentToOthers + granted;
            return granted;
        }
    }
}
