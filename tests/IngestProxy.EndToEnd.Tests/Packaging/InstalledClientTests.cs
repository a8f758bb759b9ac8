using IngestProxy.EndToEnd.Tests.ClientPackage;
using IngestProxy.EndToEnd.Tests.Clients;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Packaging;

/// <summary>
/// IngestProxy.Client as <c>./dev pack</c> makes it, so it runs only on request: <c>./dev check-packages</c>.
/// </summary>
public sealed class InstalledClientTests(TestBed bed) : ClientTest(bed)
{
    private const string Program = """
        using IngestProxy.EndToEnd.Tests.ClientPackage;

        var client = Examples.Connect(new Uri(args[0]));
        Console.WriteLine(await Examples.UploadAndSearchAsync(client, args[1], args[1], "tides.pdf"));
        await Examples.PutFlatAsync(client, args[1]);
        Console.WriteLine((await Examples.ReadPipelineAsync(client, args[1]))!.Layout);
        """;

    [Fact(Explicit = true)]
    public async Task A_new_project_installs_the_client_package_and_runs_the_manuals_examples()
    {
        await SkipIfTooOldForElasticClientsAsync();
        using var app = new Installation();
        var project = new ConsumerProject(app, "IngestProxy.Client");
        await File.WriteAllTextAsync(app.PathOf("Program.cs"), Program);
        await File.WriteAllTextAsync(app.PathOf("Examples.cs"), Checkout.Read(ExampleTextTests.Source));
        await app.WriteAsync("tides.pdf", Samples.Pdf(Tides));

        await project.BuildAsync();
        var output = await app.DotnetAsync("bin/App.dll", Proxy.Url.ToString(), Name);

        Assert.Equal($"{Tides}\nFlat", output);
        project.AssertPackageHolds("README.md", "LICENSE", "lib/net8.0/IngestProxy.Client.xml");
    }
}
