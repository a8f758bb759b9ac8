using System.Runtime.InteropServices;

namespace IngestProxy.Benchmarks;

/// <summary>
/// Turns Ctrl-C into an exception at the next request, so that indices, pipelines and processes are still removed.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static volatile bool _hasCome;

    private readonly PosixSignalRegistration[] _registrations =
    [
        .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(signal =>
            PosixSignalRegistration.Create(signal, context => context.Cancel = _hasCome = true)
        ),
    ];

    public static bool HasCome => _hasCome;

    public static void ThrowIfCome()
    {
        if (_hasCome)
        {
            throw new BenchmarkException("interrupted");
        }
    }

    public void Dispose()
    {
        foreach (var registration in _registrations)
        {
            registration.Dispose();
        }
    }
}
