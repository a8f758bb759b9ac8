using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace IngestProxy.Benchmarks.Rig;

/// <summary>A program that listens on loopback until it is disposed of.</summary>
internal sealed class Server : IDisposable
{
    private const int FirstPort = 9420;
    private static readonly TimeSpan StartTimeout = TimeSpan.FromMinutes(1);

    private readonly Process _process;
    private volatile string _lastLine = "";

    /// <param name="program">What to start.</param>
    /// <param name="arguments">Those that make it listen at a URL.</param>
    /// <param name="readyPath">What answers once it is ready.</param>
    public Server(string program, Func<Uri, string[]> arguments, string readyPath)
    {
        Url = new Uri($"http://127.0.0.1:{Enumerable.Range(FirstPort, 1000).First(IsFree)}");
        _process = Start(program, arguments(Url));
        _process.OutputDataReceived += Remember;
        _process.ErrorDataReceived += Remember;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        for (var clock = Stopwatch.StartNew(); !Answers(readyPath); Thread.Sleep(50))
        {
            if (!_process.HasExited && clock.Elapsed < StartTimeout)
            {
                continue;
            }

            Dispose();
            throw new BenchmarkException($"{program} did not start: {_lastLine}");
        }
    }

    public Uri Url { get; }

    public ProcessTree Processes => new(_process.Id);

    public static Process Start(string program, string[] arguments)
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
        }
        catch (Win32Exception fault)
        {
            throw new BenchmarkException(fault.Message);
        }
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    private void Remember(object sender, DataReceivedEventArgs line) => _lastLine = line.Data ?? _lastLine;

    private bool Answers(string path)
    {
        try
        {
            Url.Call(HttpMethod.Get, path);
            return true;
        }
        catch (Exception fault) when (fault is HttpRequestException or BenchmarkException)
        {
            return false;
        }
    }

    private static bool IsFree(int port)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
