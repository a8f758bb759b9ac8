using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Text;
using IngestProxy.Commands;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Tika;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Tests.Jobs;

/// <summary>
/// The server has continuations run on the threads that wait for sockets and pipes. Work must leave them.
/// </summary>
public sealed class SocketThreadTests
{
    private const string InlineCompletions = "DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS";

    [Fact]
    public Task A_file_is_read_and_its_result_is_handled_in_the_thread_pool() =>
        AsInTheServerAsync(async () =>
        {
            await using var jobs = WorkerCommand.CreateRunner(
                new ExtractionOptions { Workers = 1 },
                NullLogger.Instance
            );
            foreach (var length in (int[])[10, 3_000_000, 10])
            {
                using var file = new WatchedStream(Encoding.ASCII.GetBytes(new string('a', length)));

                await jobs.ExtractAsync(file, new ExtractionRequest(), CancellationToken.None);

                Assert.True(Thread.CurrentThread.IsThreadPoolThread);
                Assert.Equal((length, 0), ((int)file.Position, file.ReadsOutsideThePool));
            }
        });

    [Fact]
    public Task The_answer_of_a_tika_server_is_parsed_in_the_thread_pool() =>
        AsInTheServerAsync(async () =>
        {
            using var listener = new TcpListener(IPAddress.Loopback, 0);
            listener.Start();
            using var tika = new TikaClient(new ExtractionOptions { TikaUrl = $"http://{listener.LocalEndpoint}" });
            var server = Task.Factory.StartNew(() => AnswerOnce(listener), TaskCreationOptions.LongRunning);

            var result = await tika.ExtractAsync(file: default, new ExtractionRequest(), CancellationToken.None);

            Assert.True(Thread.CurrentThread.IsThreadPoolThread);
            Assert.Equal("text\n", result.Text);
            await server;
        });

    private static void AnswerOnce(TcpListener listener)
    {
        const string Body = """[{"X-TIKA:content":"text"}]""";
        using var client = listener.AcceptTcpClient();
        using var reader = new StreamReader(client.GetStream());
        while (reader.ReadLine() is { Length: > 0 }) { }

        // So that the client is waiting for the answer when it comes.
        Thread.Sleep(200);
        var answer = $"HTTP/1.1 200 OK\r\nContent-Length: {Body.Length}\r\n\r\n{Body}";
        client.GetStream().Write(Encoding.ASCII.GetBytes(answer));
    }

    // The runtime reads the variable once for the whole process, so the test runs itself again in a process of its own.
    private static async Task AsInTheServerAsync(Func<Task> test, [CallerMemberName] string name = "")
    {
        if (Environment.GetEnvironmentVariable(InlineCompletions) == "1")
        {
            await Task.Run(test);
            return;
        }

        var program = Path.Combine(AppContext.BaseDirectory, typeof(SocketThreadTests).Assembly.GetName().Name!);
        var start = new ProcessStartInfo(program, ["-method", $"{typeof(SocketThreadTests).FullName}.{name}"])
        {
            RedirectStandardOutput = true,
            Environment = { [InlineCompletions] = "1" },
        };
        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0 && output.Contains("Total: 1,", StringComparison.Ordinal), output);
    }

    private sealed class WatchedStream(byte[] bytes) : MemoryStream(bytes)
    {
        public int ReadsOutsideThePool { get; private set; }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (!Thread.CurrentThread.IsThreadPoolThread)
            {
                ReadsOutsideThePool++;
            }

            return new(Read(buffer.Span));
        }
    }
}
