using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;
using Microsoft.AspNetCore.Hosting;

namespace IngestProxy.EndToEnd.Tests.Deployment.Rig;

/// <summary>
/// The published program, started as a container would be. Only addresses and paths are mapped to this machine.
/// </summary>
internal sealed class LocalContainer(ContainerSpec spec, string published, string root, Api engine) : IAsyncDisposable
{
    private const string UrlsVariable = "INGESTPROXY_Urls",
        UpstreamVariable = "INGESTPROXY_Upstream__Urls",
        Spool = "/tmp";

    private readonly int _port = Tools.FreePort();
    private readonly Dictionary<string, string> _environment = [];

    /// <summary>The way to the engine, with TLS if the container expects that.</summary>
    public Relay Cluster { get; private set; } = null!;

    public ProxyProcess Process { get; private set; } = null!;

    public Api Api => Process.Api with { Client = Secrets.TrustingClient };

    /// <summary>Where the container itself would listen.</summary>
    public (string Scheme, string Host, int Port) Address =>
        spec.Environment[UrlsVariable].Split(':') is [var scheme, var host, var port]
            ? (scheme, host.TrimStart('/'), int.Parse(port, CultureInfo.InvariantCulture))
            : throw new FormatException($"{UrlsVariable} is not one URL with a port.");

    public async Task StartAsync()
    {
        Assert.Contains(Spool, spec.WritableFolders);
        foreach (var (path, text) in spec.Files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(root + path)!);
            await File.WriteAllTextAsync(root + path, text);
        }

        foreach (var (name, value) in spec.Environment)
        {
            _environment[name] = spec.Files.ContainsKey(value) ? root + value : value;
        }

        _environment["TMPDIR"] = Directory.CreateDirectory(root + Spool).FullName;
        Cluster = await Relay.StartAsync(engine, host =>
            host.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, endpoint =>
                {
                    if (new Uri(spec.Environment[UpstreamVariable]).Scheme == "https")
                    {
                        endpoint.UseHttps(Secrets.Certificate);
                    }
                }))
        );
        _environment[UpstreamVariable] = Cluster.Url.ToString();
        Process = await ProxyProcess.StartAsync(StartInfo(spec.Command, "127.0.0.1"));
    }

    /// <summary>Runs a health command, which is shown the host as it is written, even a wildcard.</summary>
    public async Task<bool> PassesAsync(string[] command) =>
        (await ProxyProcess.RunAsync(StartInfo(command, Address.Host))).Status == 0;

    /// <summary>Runs one of a Kubernetes container's probes.</summary>
    public async Task<bool> PassesAsync(JsonNode container, string probe)
    {
        if (container[probe]!["exec"] is { } exec)
        {
            return await PassesAsync(exec["command"]!.Texts());
        }

        // The kubelet calls the pod's own address.
        var get = container[probe]!["httpGet"]!;
        var port = (int)container.Each("ports").Single(port => port.Text("name") == get.Text("port"))["containerPort"]!;
        Assert.Equal((get.Text("scheme").ToLowerInvariant(), "*", port), Address);
        return (await Api.GetAsync(get.Text("path"))).Status == 200;
    }

    public Task TerminateAsync() => ProxyProcess.SignalAsync("TERM", Process.Id);

    public async ValueTask DisposeAsync()
    {
        if (Process is not null)
        {
            await Process.DisposeAsync();
        }

        if (Cluster is not null)
        {
            await Cluster.DisposeAsync();
        }
    }

    private ProcessStartInfo StartInfo(string[] command, string host)
    {
        var program = Path.Combine(published, Path.GetRelativePath(Dockerfile.ProgramFolder, command[0]));
        var start = new ProcessStartInfo(program, command[1..]) { WorkingDirectory = published };
        start.Environment.Clear();
        foreach (var (name, value) in _environment)
        {
            start.Environment[name] = value;
        }

        start.Environment[UrlsVariable] = $"{Address.Scheme}://{host}:{_port}";
        return start;
    }
}
