using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Deployment.Rig;

/// <summary>
/// A real kube-apiserver and etcd on loopback, with a namespace that enforces the restricted pod security profile.
/// </summary>
internal sealed partial class ApiServer(string folder) : IAsyncDisposable
{
    public const string Namespace = "restricted";

    private readonly Stack<Process> _servers = [];
    private Api _api = null!;

    public async Task<ApiServer> StartAsync()
    {
        var store = Tools.FreePort();
        var peer = Tools.FreePort();
        var port = Tools.FreePort();
        var token = Guid.NewGuid().ToString();
        Directory.CreateDirectory(folder);
        await File.WriteAllTextAsync(Path.Combine(folder, "tokens.csv"), $"{token},admin,admin,system:masters");
        await File.WriteAllTextAsync(Path.Combine(folder, "tls.crt"), Secrets.CertificatePem);
        await File.WriteAllTextAsync(Path.Combine(folder, "tls.key"), Secrets.KeyPem);
        Start(
            "etcd",
            $"--listen-client-urls=http://127.0.0.1:{store} --advertise-client-urls=http://127.0.0.1:{store} "
                + $"--listen-peer-urls=http://127.0.0.1:{peer}"
        );
        Start(
            "kube-apiserver",
            $"--etcd-servers=http://127.0.0.1:{store} --bind-address=127.0.0.1 --secure-port={port} "
                + "--advertise-address=127.0.0.1 --endpoint-reconciler-type=none "
                + "--service-cluster-ip-range=10.0.0.0/24 "
                + "--tls-cert-file=tls.crt --tls-private-key-file=tls.key "
                + "--token-auth-file=tokens.csv --authorization-mode=RBAC "
                + "--service-account-issuer=test --service-account-key-file=tls.crt "
                + "--service-account-signing-key-file=tls.key"
        );

        _api = new Api(new Uri($"https://127.0.0.1:{port}")) { Client = Secrets.TrustingClient }.With(
            "Authorization",
            $"Bearer {token}"
        );
        for (var waited = Stopwatch.StartNew(); !await IsReadyAsync(); await Task.Delay(200))
        {
            if (waited.Elapsed < Api.Patience && !_servers.Any(server => server.HasExited))
            {
                continue;
            }

            Assert.Fail(
                "The API server did not start:\n"
                    + $"{string.Join('\n', File.ReadLines(Path.Combine(folder, "log")).TakeLast(30))}"
            );
        }

        // Without the profile's warnings about a Deployment, so that it is the pod itself that is judged.
        (
            await _api.PostAsync(
                "/api/v1/namespaces",
                $$"""
                {"metadata": {"name": "{{Namespace}}", "labels": {
                  "pod-security.kubernetes.io/enforce": "restricted", "pod-security.kubernetes.io/warn": "privileged"} } }
                """
            )
        ).Expect(201);
        (
            await _api.PostAsync(
                $"/api/v1/namespaces/{Namespace}/serviceaccounts",
                """{"metadata":{"name":"default"}}"""
            )
        ).Expect(201);
        return this;
    }

    /// <summary>
    /// Has every object accepted without a warning, and the pod of a Deployment too: only pods meet the profile.
    /// </summary>
    /// <returns>The objects by kind, as the server would store them.</returns>
    public async Task<Dictionary<string, JsonNode>> AdmitAsync(string manifests)
    {
        Dictionary<string, JsonNode> objects = [];
        foreach (var document in manifests.Split("---\n").Where(document => Kind().IsMatch(document)))
        {
            var version = ApiVersion().Match(document).Groups[1].Value;
            var kind = Kind().Match(document).Groups[1].Value;
            objects.Add(kind, Accepted(await CreateAsync(version, kind, document)));
        }

        // The objects above are only tried, but a pod is admitted only if its account exists. Another test may have
        // made it.
        if (objects.TryGetValue("ServiceAccount", out var account))
        {
            var named = new JsonObject
            {
                ["metadata"] = new JsonObject { ["name"] = account["metadata"]!.Text("name") },
            };
            var answer = await _api.PostAsync($"/api/v1/namespaces/{Namespace}/serviceaccounts", named.ToJsonString());
            Assert.True(answer.Status is 201 or 409, answer.Body);
        }

        if (objects.TryGetValue("Deployment", out var deployment))
        {
            var pod = deployment["spec"]!["template"]!.DeepClone();
            (pod["apiVersion"], pod["kind"], pod["metadata"]!["name"]) = ("v1", "Pod", "pod");
            objects.Add("Pod", Accepted(await CreateAsync("v1", "Pod", pod.ToJsonString())));
        }

        return objects;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var server in _servers)
        {
            server.Kill();
            await server.WaitForExitAsync();
            server.Dispose();
        }
    }

    private static JsonNode Accepted(Answer answer) =>
        answer.Status == 201 && !answer.Headers.ContainsKey("Warning")
            ? answer.Json
            : throw new InvalidOperationException(
                $"{answer.Headers.GetValueOrDefault("Warning")} {answer.Text("message")}"
            );

    private Task<Answer> CreateAsync(string version, string kind, string yaml)
    {
        var resource = (kind.EndsWith('y') ? $"{kind[..^1]}ies" : $"{kind}s").ToLowerInvariant();
        var target =
            $"/{(version == "v1" ? "api" : "apis")}/{version}/namespaces/{Namespace}/{resource}?dryRun=All&fieldValidation=Strict";
        return _api.SendAsync(HttpMethod.Post, target, Api.Content(Encoding.UTF8.GetBytes(yaml), "application/yaml"));
    }

    private void Start(string program, string arguments) =>
        _servers.Push(
            Process.Start(
                new ProcessStartInfo("sh", ["-c", $"exec {program} {arguments} >>log 2>&1"])
                {
                    WorkingDirectory = folder,
                }
            )!
        );

    private async Task<bool> IsReadyAsync()
    {
        try
        {
            return (await _api.GetAsync("/readyz")).Status == 200;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    [GeneratedRegex(@"^apiVersion: (\S+)", RegexOptions.Multiline)]
    private static partial Regex ApiVersion();

    [GeneratedRegex(@"^kind: (\S+)", RegexOptions.Multiline)]
    private static partial Regex Kind();
}
