using IngestProxy.Workers.Pool;

namespace IngestProxy.Tests.Jobs;

public sealed class IdleWorkersTests
{
    [Fact]
    public void An_idle_worker_is_lent_to_one_job_at_a_time()
    {
        var lender = new IdleWorkers(() => 3);

        Assert.Equal(2, lender.Renew(borrowed: 0, wanted: 2));
        Assert.Equal(1, lender.Renew(borrowed: 0, wanted: 7));
        Assert.Equal(0, lender.Renew(borrowed: 2, wanted: 0));
        Assert.Equal(3, lender.Renew(borrowed: 1, wanted: 7));
    }

    [Fact]
    public void A_loan_shrinks_when_other_jobs_take_the_workers()
    {
        var idle = 3;
        var lender = new IdleWorkers(() => idle);
        var first = lender.Renew(0, wanted: 2);
        var second = lender.Renew(0, wanted: 2);

        idle = 0;

        Assert.Equal((0, 0), (lender.Renew(first, wanted: 2), lender.Renew(second, wanted: 2)));
    }
}
