using IngestProxy.EndToEnd.Tests.ClientPackage;
using IngestProxy.EndToEnd.Tests.Clients;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Packaging;

/// <summary>IngestProxy.Client as <c>./dev pack</c> makes it, so it runs only on request: <c>./dev check-packages</c>.</summary>
public sealed class InstalledClientTests(TestBed bed) : ClientTest(bed)
{
    private const string Program = """
        using IngestProxy.EndToEnd.Tests.ClientPackage;

        var client = Examples.Connect(new Uri(args[0]));
        Console.WriteLine(await Examples.IndexAndSearchAsync(client, args[1], "tides.pdf"));
        await Examples.PutFlatAsync(client, args[1]);
        Console.WriteLine((await Examples.ReadPipelineAsync(client, args[1]))!.Layout);
        """;

    [Fact(Explicit = true)]
    public async Task A_new_project_installs_the_client_package_and_runs_the_manuals_examples()
    {
        await SkipIfTooOldForElasticClientsAsync();
        using var app = new Installation();
        var package = Path.GetFileNameWithoutExtension(Directory.GetFiles(Installation.Packages, "IngestProxy.Client.*.nupkg").Single());
        var version = package["IngestProxy.Client.".Length..];
        await LinkOtherPackagesAsync(app, "obj/others");
        await File.WriteAllTextAsync(app.PathOf("App.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net{Environment.Version.ToString(2)}</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <InvariantGlobalization>true</InvariantGlobalization>
                <NuGetAudit>false</NuGetAudit>
                <RestorePackagesPath>obj/cache</RestorePackagesPath>
                <RestoreFallbackFolders>$(MSBuildProjectDirectory)/obj/others</RestoreFallbackFolders>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="IngestProxy.Client" Version="{version}" />
              </ItemGroup>
            </Project>
            """);
        await File.WriteAllTextAsync(app.PathOf("Program.cs"), Program);
        await File.WriteAllTextAsync(app.PathOf("Examples.cs"), Checkout.Read(ExampleTextTests.Source));
        await File.WriteAllBytesAsync(app.PathOf("tides.pdf"), Samples.Pdf(Tides));

        await app.DotnetAsync("build", "--source", Installation.Packages, "--output", "bin", "--disable-build-servers");
        var output = await app.DotnetAsync("bin/App.dll", Proxy.Url.ToString(), Name);

        Assert.Equal($"{Tides}\nFlat", output);
        Assert.All(
            ["README.md", "LICENSE", "lib/net8.0/IngestProxy.Client.xml"],
            name => Assert.True(File.Exists(app.PathOf($"obj/cache/ingestproxy.client/{version}/{name}")), $"The package lacks {name}."));
    }

    /// <summary>
    /// The official client is large, so it is used where the build of these tests left it. An earlier package of ours, of the same
    /// version, must not stand in for the new one.
    /// </summary>
    private static async Task LinkOtherPackagesAsync(Installation app, string folder)
    {
        var cache = (await app.DotnetAsync("nuget", "locals", "global-packages", "--list")).Split("global-packages: ")[1].Trim();
        var links = Directory.CreateDirectory(app.PathOf(folder)).FullName;
        foreach (var package in new DirectoryInfo(cache).GetDirectories().Where(package => package.Name != "ingestproxy.client"))
        {
            Directory.CreateSymbolicLink(Path.Combine(links, package.Name), package.FullName);
        }
    }
}
