using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Packaging;

/// <summary>
/// What <c>./dev pack</c> makes. These need its output, so they run only on request: <c>./dev check-packages</c>.
/// </summary>
public sealed class InstalledPackageTests(TestBed bed) : EngineTest(bed)
{
    private const string Text = "The ferry leaves at nine";

    private static bool CanLink =>
        OperatingSystem.IsLinux()
        && Environment
            .GetEnvironmentVariable("PATH")!
            .Split(':')
            .Any(folder => File.Exists($"{folder}/clang") || File.Exists($"{folder}/gcc"));

    [Theory(Explicit = true)]
    [InlineData("tool")]
    [InlineData("archive")]
    public async Task An_installed_package_serves_and_extracts_a_pdf_on_its_way_to_the_engine(string package)
    {
        using var installed = new Installation();
        await InstallAsync(installed, package);
        await using var proxy = await ProxyProcess.StartAsync(
            installed.Command("serve", "--upstream", Engine.Url.ToString(), "--urls", "http://127.0.0.1:0")
        );

        await StoreAsync(Extract, through: proxy.Api);
        (await WriteAsync(WithFile(Samples.Pdf(Text)), through: proxy.Api)).Expect(201);

        await AssertStoredAsync($$$"""{"attachment":{"content":"{{{Text}}}"}}""");
    }

    [Theory(Explicit = true)]
    [InlineData("tool")]
    [InlineData("archive")]
    public async Task An_installed_package_extracts_a_pdf_with_no_cluster(string package)
    {
        using var installed = new Installation();
        await InstallAsync(installed, package);
        await installed.WriteAsync("ferry.pdf", Samples.Pdf(Text));

        var output = await Installation.RunAsync(installed.Command("extract", "ferry.pdf"));

        Assert.Equal(Text, (string?)JsonNode.Parse(output)!["attachment"]!["content"]);
    }

    [Theory(Explicit = true)]
    [InlineData("tool")]
    [InlineData("archive")]
    public async Task A_package_is_compiled_ahead_of_time_and_holds_one_pdfium_and_the_notices(string package)
    {
        using var installed = new Installation();
        await InstallAsync(installed, package);

        var wantsNative = Environment.GetEnvironmentVariable("INGEST_PROXY_NATIVE") != "0";
        Assert.Equal(package == "archive" && wantsNative && CanLink, installed.IsNative);
        if (!installed.IsNative)
        {
            using var library = new PEReader(
                File.OpenRead(Path.Combine(installed.Folder, "IngestProxy.Extraction.dll"))
            );
            Assert.NotEqual(0, library.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size);
        }

        Assert.Single(Directory.GetFiles(installed.Folder, "*pdfium*", SearchOption.AllDirectories));
        Assert.All(["LICENSE", "THIRD-PARTY-NOTICES.md"], name =>
            Assert.Equal(Checkout.Read(name), File.ReadAllText(Path.Combine(installed.Folder, name)))
        );
    }

    [Fact(Explicit = true)]
    public async Task The_archive_brings_its_own_dotnet_with_the_licences()
    {
        using var installed = new Installation();
        await installed.UnpackArchiveAsync();

        // A program that needs an installed .NET would find this machine's without any PATH, so starting proves too
        // little.
        Assert.True(installed.IsNative || Directory.GetFiles(installed.Folder, "*coreclr*").Length > 0);
        Assert.All(["Microsoft.AspNetCore.App", "Microsoft.NETCore.App"], framework =>
            Assert.Equal(
                ["LICENSE.txt", "THIRD-PARTY-NOTICES.txt"],
                Directory
                    .GetFiles(Path.Combine(installed.Folder, "licenses", framework))
                    .Select(Path.GetFileName)
                    .Order()
            )
        );
    }

    // A native build holds only the code that its compiler could see a use of.
    [Fact(Explicit = true)]
    public async Task The_archive_indexes_a_folder_and_searches_it()
    {
        using var installed = new Installation();
        await installed.UnpackArchiveAsync();
        Directory.CreateDirectory(installed.PathOf("files"));
        await installed.WriteAsync("files/boat.pdf", Samples.Pdf(Text));
        string[] where = ["--url", $"{Proxy.Url}", "--index", Name];

        await Installation.RunAsync(installed.Command(["index", "files", .. where]));
        await Installation.RunAsync(installed.Command(["index", "files", .. where]));

        var found = await Installation.RunAsync(installed.Command(["search", "ferry", .. where]));
        Assert.Contains("boat.pdf", found, StringComparison.Ordinal);
    }

    [Fact(Explicit = true)]
    public void The_archive_matches_its_checksum() =>
        Assert.Equal(
            $"{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Installation.Archive)))}  "
                + $"{Path.GetFileName(Installation.Archive)}\n",
            File.ReadAllText(Installation.Archive + ".sha256")
        );

    private static Task InstallAsync(Installation installation, string package) =>
        package == "tool" ? installation.InstallToolAsync() : installation.UnpackArchiveAsync();
}
