using IngestProxy.Workers.Frames;

namespace IngestProxy.Workers.Host;

/// <summary>Does one job in a worker, and ends with <see cref="JobContext.Answer"/>.</summary>
internal delegate void JobHandler(JobContext job);

/// <summary>The worker's side: does one job after another until the pool closes the pipe.</summary>
internal sealed class WorkerHost(Stream input, Stream output, IReadOnlyDictionary<string, JobHandler> handlers)
{
    // A fixed stack size gives a job's recursion the same room on every platform.
    private const int StackSize = 16 << 20;

    private readonly ProgressReporter _reporter = new(output);

    /// <summary>Turns this process into a worker.</summary>
    /// <param name="handlers">The handler of each kind of job, by the name of the kind.</param>
    public static void Run(IReadOnlyDictionary<string, JobHandler> handlers)
    {
        WorkerIsolation.IgnoreStopSignalsAndForbidCoreFiles();
        WorkerIsolation.LowerPriority();
        WorkerIsolation.OfferToBeKilledFirst();
        NetworkBan.Impose();
        var (input, output) = WorkerIsolation.TakePipes();
        var jobs = new Thread(new WorkerHost(input, output, handlers).Serve, StackSize) { Name = "Jobs" };
        jobs.Start();
        jobs.Join();
    }

    private void Serve()
    {
        try
        {
            while (true)
            {
                ServeOneJob();
            }
        }
        catch (IOException)
        {
            // The pool has closed the pipe, so the worker ends.
        }
    }

    private void ServeOneJob()
    {
        var frame = Frame.ReadPrefix(input);
        var payload = new byte[frame.PayloadLength];
        input.ReadExactly(payload);
        var header = HeaderJson.Read(payload.AsSpan(0, frame.HeaderLength), HostJson.Default.JobHeader);
        var handler = handlers[header.Kind];
        output.Write(Frame.Encode(FrameKind.Accepted));

        using var jobInput = new JobInput(input);
        try
        {
            Handle(handler, new JobContext(header, payload.AsMemory(frame.HeaderLength), jobInput, output, _reporter));
        }
        catch (JobAbandonedException)
        {
            // The pool expects no answer.
        }
    }

    private static void Handle(JobHandler handler, JobContext job)
    {
        try
        {
            handler(job);
        }
        catch (OutOfMemoryException)
        {
            job.Refuse(FrameKind.OutOfMemory);
        }
    }
}
