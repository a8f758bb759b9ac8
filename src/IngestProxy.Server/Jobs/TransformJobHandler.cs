using IngestProxy.Extraction.Input;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Values;
using IngestProxy.Workers.Host;

namespace IngestProxy.Jobs;

/// <summary>Does the step of a <see cref="TransformJob"/>, in the worker.</summary>
internal static class TransformJobHandler
{
    private static readonly TransformHost Host = new();

    public static void Handle(JobContext job)
    {
        try
        {
            Run(job);
        }
        catch (SpoolException fault)
        {
            job.Answer(new TransformAnswer { Unavailable = fault.Message }, TransformJson.Default.TransformAnswer);
        }
    }

    private static void Run(JobContext job)
    {
        using var spool = new Spool();
        using var outcome = new OutputBuffer();
        var input = spool.Fill(job.Input);
        job.ReportProgress(() => 0);
        var step = job.ReadRequest(TransformJson.Default.TransformStep);
        if (Host.TryRun(step, input, outcome, job.MaxResultBytes))
        {
            job.Answer(new TransformAnswer(), TransformJson.Default.TransformAnswer, outcome.ToArray());
        }
        else
        {
            job.RefuseAsTooLarge();
        }
    }
}
