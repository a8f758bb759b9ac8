namespace IngestProxy.Benchmarks;

/// <summary>Why a figure cannot be had, or would not mean what it says.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
