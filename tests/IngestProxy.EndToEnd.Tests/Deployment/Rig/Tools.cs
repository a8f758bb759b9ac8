using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Deployment.Rig;

/// <summary>Runs programs in the checkout, and copies from it.</summary>
internal static class Tools
{
    // A publish compiles everything anew.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static Task<string> OutputAsync(string program, params IEnumerable<string> arguments) =>
        OutputAsync(new ProcessStartInfo(program, arguments) { WorkingDirectory = Checkout.Root });

    /// <exception cref="InvalidOperationException">The program failed. The message holds what it printed.</exception>
    public static async Task<string> OutputAsync(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        try
        {
            var texts = await Task.WhenAll(
                    process.StandardOutput.ReadToEndAsync(),
                    process.StandardError.ReadToEndAsync()
                )
                .WaitAsync(Patience);
            await process.WaitForExitAsync();
            return process.ExitCode == 0
                ? texts[0]
                : throw new InvalidOperationException($"{start.FileName} failed:\n{texts[0]}{texts[1]}");
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Copies a file or a folder of the checkout to the same place under <paramref name="root"/>.</summary>
    public static void Copy(string path, string root)
    {
        var source = Path.Combine(Checkout.Root, path);
        foreach (
            var file in Directory.Exists(source)
                ? Directory.GetFiles(source, "*", SearchOption.AllDirectories)
                : [source]
        )
        {
            var target = Path.Combine(root, Path.GetRelativePath(Checkout.Root, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target);
        }
    }
}
