using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace IngestProxy.Workers.Pool;

/// <summary>
/// How much memory a worker holds that the system cannot take back: its heap and native memory, and no mapped file.
/// </summary>
internal static class WorkerMemory
{
    /// <returns>
    /// The bytes held, which on Linux include those of the processes that the worker has started. Zero for a process
    /// that has ended.
    /// </returns>
    public static long Of(int processId)
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                return AnonymousBytes(processId) + ChildrenOf(processId).Sum(Of);
            }

            using var process = Process.GetProcessById(processId);
            return process.PrivateMemorySize64;
        }
        catch (Exception fault)
            when (fault is IOException or ArgumentException or InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }

    // proc_pid_statm(5): the second number counts resident pages, and the third those of them that a file backs.
    private static long AnonymousBytes(int processId) =>
        Numbers($"/proc/{processId}/statm") is [_, var resident, var shared, ..]
            ? (resident - shared) * Environment.SystemPageSize
            : 0;

    private static IEnumerable<int> ChildrenOf(int processId) =>
        Directory
            .EnumerateDirectories($"/proc/{processId}/task")
            .SelectMany(thread => Numbers($"{thread}/children"))
            .Select(child => (int)child);

    private static long[] Numbers(string path)
    {
        try
        {
            var words = File.ReadAllText(path).Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
            return Array.ConvertAll(words, word => long.Parse(word, CultureInfo.InvariantCulture));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A thread has ended meanwhile, or this kernel does not list children.
            return [];
        }
    }
}
