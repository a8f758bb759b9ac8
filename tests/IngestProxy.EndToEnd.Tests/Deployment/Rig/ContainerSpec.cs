using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace IngestProxy.EndToEnd.Tests.Deployment.Rig;

/// <summary>
/// How a container of the image is started: what compose or a pod says, laid over what the Dockerfile says.
/// </summary>
internal sealed partial record ContainerSpec(string[] Command, Dictionary<string, string> Environment)
{
    public string[] WritableFolders { get; init; } = [];

    /// <summary>The text of each mounted file, by its path.</summary>
    public Dictionary<string, string> Files { get; init; } = [];

    public static ContainerSpec OfService(JsonNode service)
    {
        var environment = Dockerfile.Environment;
        foreach (var (name, value) in service["environment"]!.AsObject())
        {
            environment[name] = (string)value!;
        }

        return new(CommandOf(service["entrypoint"], service["command"]), environment)
        {
            WritableFolders = [.. service.Each("volumes").Select(volume => volume.Text("target"))],
        };
    }

    public static ContainerSpec OfPod(JsonNode pod)
    {
        var container = ProxyIn(pod);
        var environment = Dockerfile.Environment;
        foreach (var variable in container.Each("env"))
        {
            // As the kubelet expands a value.
            environment[variable.Text("name")] = Reference()
                .Replace(variable.Text("value"), match =>
                    match.Value == "$$" ? "$" : environment.GetValueOrDefault(match.Groups[1].Value, match.Value)
                );
        }

        var volumes = pod["spec"]!.Each("volumes").ToDictionary(volume => volume.Text("name"));
        var mounts = container
            .Each("volumeMounts")
            .ToDictionary(mount => mount.Text("mountPath"), mount => volumes[mount.Text("name")]);
        var files =
            from mount in mounts
            let secret = mount.Value["secret"]
            where secret is not null
            from item in secret.Each("items")
            select ($"{mount.Key}/{item.Text("path")}", Secrets.Read(secret.Text("secretName"), item.Text("key")));
        return new(CommandOf(container["command"], container["args"]), environment)
        {
            WritableFolders = [.. mounts.Keys.Where(path => mounts[path]["emptyDir"] is not null)],
            Files = files.ToDictionary(),
        };
    }

    public static JsonNode ProxyIn(JsonNode pod) =>
        pod["spec"]!
            .Each("initContainers")
            .Concat(pod["spec"]!.Each("containers"))
            .Single(container => container.Text("name") == "ingest-proxy");

    // Naming a program drops the image's arguments too.
    private static string[] CommandOf(JsonNode? program, JsonNode? arguments) =>
        [
            .. program?.Texts() ?? Dockerfile.Entrypoint,
            .. arguments?.Texts() ?? (program is null ? Dockerfile.Arguments : []),
        ];

    [GeneratedRegex(@"\$\$|\$\((\w+)\)")]
    private static partial Regex Reference();
}
