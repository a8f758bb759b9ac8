namespace IngestProxy.Benchmarks.Rig;

/// <summary>
/// nginx at its best in front of a node: connections are kept, nothing is logged, and bodies stay in memory.
/// </summary>
internal sealed class Nginx : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("ingest-proxy-bench-");
    private readonly Server _server;

    public Nginx(string program, Uri node)
    {
        var path = Path.Combine(_folder.FullName, "nginx.conf");
        try
        {
            _server = new Server(
                program,
                url =>
                {
                    File.WriteAllText(path, Configuration(url, node));
                    return ["-p", _folder.FullName, "-c", path, "-e", "stderr"];
                },
                "/"
            );
        }
        catch (BenchmarkException)
        {
            _folder.Delete(recursive: true);
            throw;
        }
    }

    public Uri Url => _server.Url;

    public static string? Find() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(':')
            .Select(folder => Path.Combine(folder, "nginx"))
            .FirstOrDefault(File.Exists);

    public void Dispose()
    {
        _server.Dispose();
        _folder.Delete(recursive: true);
    }

    // Started by root, it would turn to the user and group "nobody", and not every system has that group.
    private static string Configuration(Uri url, Uri node) =>
        $$"""
            daemon off;
            {{(Environment.IsPrivilegedProcess ? "user root;" : "")}}
            pid nginx.pid;
            worker_processes {{Environment.ProcessorCount}};
            events {}
            http {
              access_log off;
              client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp; uwsgi_temp_path temp; scgi_temp_path temp;
              client_body_buffer_size 256k;
              proxy_buffers 16 16k;
              proxy_max_temp_file_size 0;
              keepalive_requests 100000000;
              upstream node { server {{node.Host}}:{{node.Port}}; keepalive 64; keepalive_requests 100000000; }
              server {
                listen {{url.Authority}};
                location / { proxy_pass http://node; proxy_http_version 1.1; proxy_set_header Connection ""; }
              }
            }
            """;
}
