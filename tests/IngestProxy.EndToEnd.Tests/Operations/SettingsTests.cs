using System.Diagnostics;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Operations;

public sealed class SettingsTests(TestBed bed) : EngineTest(bed)
{
    [Theory]
    [InlineData("--Extraction:Wrokers=2", "Extraction:Wrokers is not a setting")]
    [InlineData("--Extraction:Workers=many", "Extraction:Workers must be a whole number")]
    [InlineData("--Pipelines:DefaultXmlLayout=tree", "Pipelines:DefaultXmlLayout must be nested or flat")]
    [InlineData("--Upstream:Username=alone", "Upstream:Username and Upstream:Password go together")]
    [InlineData("--upstreem", "--upstreem is not an option")]
    public async Task A_wrong_setting_stops_the_start_and_is_named(string argument, string message)
    {
        var (status, output) = await ProxyProcess.RunAsync(
            new ProcessStartInfo(ProxyProcess.Program, ["serve", "--upstream", $"{Engine.Url}", argument])
        );

        Assert.Equal(2, status);
        Assert.Contains(message, output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_environment_overrides_the_file_and_the_command_line_overrides_both()
    {
        var folder = Directory.CreateTempSubdirectory();
        await File.WriteAllTextAsync(
            Path.Combine(folder.FullName, "appsettings.json"),
            $$$"""
            {"Urls":"http://127.0.0.1:0","Upstream":{"Urls":"{{{Engine.Url}}}"},
             "Pipelines":{"DefaultXmlLayout":"nested"},"Extraction":{"Workers":3}}
            """
        );
        await using var proxy = await ProxyProcess.StartAsync(
            new ProcessStartInfo(ProxyProcess.Program, ["serve", "--extraction:workers", "1"])
            {
                WorkingDirectory = folder.FullName,
                Environment =
                {
                    ["INGESTPROXY_Pipelines__DefaultXmlLayout"] = "flat",
                    ["INGESTPROXY_Extraction__Workers"] = "2",
                },
            }
        );
        folder.Delete(recursive: true);

        await StoreAsync("""{"xml":{"field":"x"}}""", through: proxy.Api);
        (await WriteAsync("""{"x":"<a>b</a>"}""", through: proxy.Api)).Expect(201);

        await AssertStoredAsync("""{"x":"<a>b</a>","a#text":"b"}""");
        Assert.Contains("with 1 workers", proxy.Log, StringComparison.Ordinal);
    }
}
