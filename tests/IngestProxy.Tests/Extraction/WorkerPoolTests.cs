using System.Globalization;
using System.Text;
using IngestProxy.Commands;
using IngestProxy.Extraction;
using IngestProxy.Jobs;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Tests.Extraction;

public sealed class WorkerPoolTests : IDisposable
{
    // Longer than the piece that goes with a request, so that a worker has accepted it before it has been read.
    private static readonly string Long = new('a', 100_000);

    private readonly WorkerWatcher _workers = new();
    private readonly DirectoryInfo _temp = Directory.CreateTempSubdirectory();

    public void Dispose() => _temp.Delete(recursive: true);

    [Fact]
    public async Task Files_are_read_in_their_order_of_arrival_by_one_worker()
    {
        await using var pool = Pool();
        var order = new List<int>();

        var results = await Task.WhenAll(
            Enumerable.Range(0, 20).Select(n => Read(pool, new Source($"Köln 😀 {n}", () => order.Add(n))))
        );

        Assert.Equal(Enumerable.Range(0, 20), order);
        Assert.Equal(Enumerable.Range(0, 20).Select(n => $"Köln 😀 {n}\n"), results.Select(result => result.Text));
        Assert.Single(_workers.Started);
    }

    [Fact]
    public async Task Warming_up_starts_every_worker()
    {
        await using var pool = Pool(new ExtractionOptions { Workers = 2 });
        Assert.Empty(_workers.Started);

        await pool.WarmUpAsync();

        Assert.Equal(2, _workers.Started.Count);
    }

    [Fact]
    public async Task A_large_file_arrives_whole_and_leaves_nothing_in_the_temp_folder()
    {
        await using var pool = Pool();
        var text = string.Join(' ', Enumerable.Range(0, 1_000_000));

        var result = await pool.ExtractAsync(
            new Source(text),
            new ExtractionRequest { MaxChars = -1 },
            CancellationToken.None
        );

        Assert.Equal(text + "\n", result.Text);
        Assert.Empty(_temp.GetFileSystemInfos());
    }

    [Fact]
    public async Task A_source_that_fails_halfway_gives_its_own_exception_and_keeps_the_worker()
    {
        await using var pool = Pool();
        var fault = new IOException("Illegal base64 character 21");
        var file = new Source(new string('a', 200_000), () => throw fault);

        Assert.Same(fault, await Assert.ThrowsAsync<IOException>(() => Read(pool, file)));

        await AssertStillReads(pool, workersStarted: 1);
    }

    [Theory]
    [InlineData("ALRM")]
    [InlineData("KILL")]
    public async Task A_crash_fails_only_its_own_file(string signal)
    {
        await using var pool = Pool();

        var crash = Read(pool, new Source(Long, () => _workers.SignalLatest(signal)));
        var waiting = Read(pool, new Source("second"));

        Assert.Equal(ExtractionFailure.Crashed, (await Assert.ThrowsAsync<ExtractionException>(() => crash)).Failure);
        Assert.Equal("second\n", (await waiting).Text);
    }

    [Theory]
    [InlineData("Timeout", 1, 3600)]
    [InlineData("StallTimeout", 3600, 1)]
    public async Task A_worker_past_a_time_limit_is_replaced_and_the_setting_is_named(
        string setting,
        int total,
        int stall
    )
    {
        var options = new ExtractionOptions
        {
            Timeout = TimeSpan.FromSeconds(total),
            StallTimeout = TimeSpan.FromSeconds(stall),
        };
        await using var pool = Pool(options);
        var file = new Source(Long, () => _workers.SignalLatest("STOP"));

        var fault = await Assert.ThrowsAsync<ExtractionException>(() => Read(pool, file));

        Assert.Equal(ExtractionFailure.LimitExceeded, fault.Failure);
        Assert.Contains($"Extraction:{setting} ", fault.Message);
        options.Timeout = options.StallTimeout = TimeSpan.FromMinutes(1);
        await AssertStillReads(pool, workersStarted: 2);
    }

    [Theory]
    [InlineData("KILL", 2)]
    [InlineData("TERM", 1)]
    [InlineData("INT", 1)]
    public async Task A_signal_to_an_idle_worker_costs_no_file(string signal, int workersStarted)
    {
        await using var pool = Pool();
        await pool.WarmUpAsync();

        _workers.SignalLatest(signal);

        await AssertStillReads(pool, workersStarted);
    }

    [Fact]
    public async Task A_cancelled_file_frees_its_place()
    {
        await using var pool = Pool();
        using var cancellation = new CancellationTokenSource();
        var file = new Source(Long, () =>
        {
            _workers.SignalLatest("STOP");
            cancellation.Cancel();
        });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            pool.ExtractAsync(file, new ExtractionRequest(), cancellation.Token)
        );

        await AssertStillReads(pool, workersStarted: 2);
    }

    [Fact]
    public async Task A_temp_folder_that_cannot_be_written_is_not_the_files_fault()
    {
        await using var pool = Pool(
            program: WorkerCommand.FindProgram() with
            {
                TempFolder = Path.Combine(_temp.FullName, "missing"),
            }
        );

        var fault = await Assert.ThrowsAsync<ExtractionUnavailableException>(() =>
            Read(pool, new Source(new string('a', 6 << 20)))
        );

        Assert.Contains("temp folder", fault.Message);
        await AssertStillReads(pool, workersStarted: 1);
    }

    [Theory]
    [InlineData("/no/such/program", "/no/such/program")]
    [InlineData("/bin/sh", "status 3. no runtime")]
    public async Task A_worker_that_cannot_start_says_why(string program, string cause)
    {
        await using var pool = Pool(program: new WorkerProgram(program, ["-c", "echo no runtime >&2; exit 3"]));

        Assert.Contains(cause, (await Assert.ThrowsAsync<ExtractionUnavailableException>(pool.WarmUpAsync)).Message);
    }

    [Fact]
    public async Task A_worker_inherits_no_variables_and_its_standard_output_is_not_the_pipe_for_results()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Looks into /proc.");
        await using var pool = Pool();
        await pool.WarmUpAsync();
        var process = $"/proc/{_workers.Started.Single()}";

        File.WriteAllText($"{process}/fd/1", "a library's chatter");

        Assert.DoesNotMatch("(^|\0)(PATH|HOME)=", File.ReadAllText($"{process}/environ"));
        await AssertStillReads(pool, workersStarted: 1);
    }

    [Fact]
    public async Task A_worker_does_its_jobs_at_a_lower_priority_than_its_pool()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Looks into /proc.");
        await using var pool = Pool();
        await pool.WarmUpAsync();

        var jobs = Directory
            .GetDirectories($"/proc/{_workers.Started.Single()}/task")
            .Single(thread => File.ReadAllText($"{thread}/comm").Trim() == "Jobs");

        Assert.Equal(Math.Min(Niceness("/proc/self") + 10, 19), Niceness(jobs));

        // See proc_pid_stat(5).
        static int Niceness(string task) =>
            int.Parse(File.ReadAllText($"{task}/stat").Split(") ")[1].Split(' ')[16], CultureInfo.InvariantCulture);
    }

    [Fact]
    public async Task A_result_past_its_limit_fails_its_file_names_the_setting_and_keeps_the_worker()
    {
        await using var pool = Pool(new ExtractionOptions { Workers = 1, MaxResultBytes = 100_000 });

        var fits = await Read(pool, new Source(new string('a', 49_000)));
        var tooLong = new Source(new string('a', 50_000));
        var fault = await Assert.ThrowsAsync<ExtractionException>(() => Read(pool, tooLong));

        Assert.Equal(49_001, fits.Text.Length);
        Assert.Equal(ExtractionFailure.LimitExceeded, fault.Failure);
        Assert.Contains("Extraction:MaxResultBytes", fault.Message);
        await AssertStillReads(pool, workersStarted: 1);
    }

    [Fact]
    public async Task A_worker_that_announces_a_huge_result_is_not_believed()
    {
        // Accepted, and then a result with a body of almost 2 GiB.
        const string Frames = @"\2\0\0\0\0\0\0\0\0" + @"\7\0\0\0\0\0\0\0\177";
        var script = $"printf '{Frames}'; exec /bin/sleep 600";
        await using var pool = Pool(program: new WorkerProgram("/bin/sh", ["-c", script]));

        var fault = await Assert.ThrowsAsync<ExtractionException>(() => Read(pool, new Source("text")));

        Assert.Equal(ExtractionFailure.Crashed, fault.Failure);
    }

    [Fact]
    public async Task A_name_with_half_a_surrogate_pair_reaches_the_worker()
    {
        await using var pool = Pool();
        var request = new ExtractionRequest { Name = "\ud83d.csv", Password = "\udc00" };

        var result = await pool.ExtractAsync(new Source("a,b"), request, CancellationToken.None);

        Assert.StartsWith("text/csv", result.ContentType);
    }

    [Fact]
    public async Task Shutting_down_ends_the_workers_and_refuses_further_files()
    {
        var pool = Pool();
        await pool.WarmUpAsync();

        await pool.DisposeAsync();

        Assert.Throws<ArgumentException>(() => System.Diagnostics.Process.GetProcessById(_workers.Started.Single()));
        await Assert.ThrowsAsync<ExtractionUnavailableException>(() => Read(pool, new Source("late")));
    }

    private static Task<ExtractionResult> Read(JobRunner pool, Stream file) =>
        pool.ExtractAsync(file, new ExtractionRequest(), CancellationToken.None);

    private JobRunner Pool(ExtractionOptions? options = null, WorkerProgram? program = null) =>
        new(
            program ?? WorkerCommand.FindProgram() with { TempFolder = _temp.FullName },
            options ?? new ExtractionOptions { Workers = 1 },
            _workers
        );

    private async Task AssertStillReads(JobRunner pool, int workersStarted)
    {
        Assert.Equal("next\n", (await Read(pool, new Source("next"))).Text);
        Assert.Equal(workersStarted, _workers.Started.Count);
    }

    /// <summary>A file that does something once it has been read, before the worker learns of its end.</summary>
    private sealed class Source(string text, Action? atEnd = null) : MemoryStream(Encoding.UTF8.GetBytes(text))
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var count = Read(buffer.Span);
            if (count == 0)
            {
                atEnd?.Invoke();
            }

            return new(count);
        }
    }
}
