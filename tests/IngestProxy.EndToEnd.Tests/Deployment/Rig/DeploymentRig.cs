using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Deployment.Rig;
using IngestProxy.EndToEnd.Tests.Harness;

[assembly: AssemblyFixture(typeof(DeploymentRig))]

namespace IngestProxy.EndToEnd.Tests.Deployment.Rig;

/// <summary>What is slow to make, made once and only if a test asks for it.</summary>
public sealed class DeploymentRig : IAsyncDisposable
{
    private const string Values = "tests/IngestProxy.EndToEnd.Tests/Deployment/Values";

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"ingest-proxy-deployment-{Guid.NewGuid():N}");
    private readonly ApiServer _apiServer;
    private readonly Lazy<Task<ApiServer>> _started;
    private readonly Dictionary<string, Lazy<Task<string>>> _published;

    public DeploymentRig()
    {
        _apiServer = new ApiServer(NewPath());
        _started = new(_apiServer.StartAsync);
        _published = new[] { "amd64", "arm64" }.ToDictionary(
            name => name,
            name => new Lazy<Task<string>>(() => Dockerfile.BuildAsync(name, NewPath()))
        );
    }

    internal static string ValuesFile(string name) => $"--values={Values}/{name}.yaml";

    internal static Task<string> RenderAsync(string chart, params IEnumerable<string> options) =>
        Tools.OutputAsync("helm", ["template", "test", chart, "--namespace", ApiServer.Namespace, .. options]);

    internal static async Task<JsonNode> ComposeAsync(params string[] options) =>
        JsonNode.Parse(
            await Tools.OutputAsync(
                "docker-compose",
                ["--file=docker-compose.yml", .. options, "config", "--format=json"]
            )
        )!["services"]!;

    /// <summary>A path that nothing has yet, and that is removed after the tests.</summary>
    internal string NewPath() => Path.Combine(_folder, Guid.NewGuid().ToString("N"));

    internal Task<string> PublishedAsync(string architecture) => _published[architecture].Value;

    internal async Task<Dictionary<string, JsonNode>> AdmitAsync(string manifests) =>
        await (await _started.Value).AdmitAsync(manifests);

    internal async Task<Dictionary<string, JsonNode>> AdmitChartAsync(params IEnumerable<string> options) =>
        await AdmitAsync(await RenderAsync("helm", options));

    /// <summary>
    /// The chart that has ours as a dependency. It is built in a copy, as that writes into its folder.
    /// </summary>
    internal async Task<Dictionary<string, JsonNode>> AdmitParentChartAsync(params IEnumerable<string> options)
    {
        var root = NewPath();
        Tools.Copy("helm", root);
        Tools.Copy("deploy/sidecar-chart", root);
        var chart = Path.Combine(root, "deploy/sidecar-chart");
        await Tools.OutputAsync("helm", "dependency", "update", "--skip-refresh", chart);
        await Tools.OutputAsync("helm", ["lint", "--strict", chart, .. options]);
        return await AdmitAsync(await RenderAsync(chart, options));
    }

    internal async Task<LocalContainer> CreateAsync(ContainerSpec spec, Api engine) =>
        new(
            spec,
            await PublishedAsync(RuntimeInformation.OSArchitecture == Architecture.Arm64 ? "arm64" : "amd64"),
            NewPath(),
            engine
        );

    public async ValueTask DisposeAsync()
    {
        await _apiServer.DisposeAsync();
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }
}
