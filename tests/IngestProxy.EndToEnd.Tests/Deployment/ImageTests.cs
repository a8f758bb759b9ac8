using System.Buffers.Binary;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Deployment.Rig;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Deployment;

public sealed partial class ImageTests(DeploymentRig rig)
{
    [DeploymentTheory]
    [InlineData("amd64", 62)]
    [InlineData("arm64", 183)]
    public async Task The_image_gets_a_program_a_runtime_and_pdfium_for_its_own_processor(
        string architecture,
        int elfMachine
    )
    {
        var folder = await rig.PublishedAsync(architecture);

        string[] runtime = Dockerfile.IsNativeFor(architecture) ? [] : ["libcoreclr.so"];
        Assert.Equal(runtime.Length > 0, File.Exists(Path.Combine(folder, "ingest-proxy.dll")));
        Assert.All(["ingest-proxy", "libpdfium.so", .. runtime], name =>
        {
            var file = Assert.Single(Directory.GetFiles(folder, name, SearchOption.AllDirectories));
            Assert.Equal(elfMachine, BinaryPrimitives.ReadUInt16LittleEndian(File.ReadAllBytes(file).AsSpan(18)));
        });
        Assert.All(["LICENSE", "THIRD-PARTY-NOTICES.md"], name =>
            Assert.Equal(Checkout.Read(name), File.ReadAllText(Path.Combine(folder, name)))
        );
    }

    [DeploymentFact]
    public async Task A_user_who_does_not_own_the_files_can_read_them_and_run_the_program()
    {
        var folder = await rig.PublishedAsync("amd64");

        Assert.Empty(
            await Tools.OutputAsync(
                "find",
                folder,
                "!",
                "-perm",
                "-o=r",
                "-o",
                "-name",
                "ingest-proxy",
                "!",
                "-perm",
                "-o=x"
            )
        );
    }

    [DeploymentFact]
    public void The_image_names_its_user_by_a_number_that_is_not_root() =>
        Assert.Matches(@"^[1-9]\d*:[1-9]\d*$", Dockerfile.All("USER").Single());

    [DeploymentTheory]
    [InlineData("helm/Chart.yaml")]
    [InlineData("deploy/Dockerfile")]
    [InlineData("deploy/sidecar.yaml")]
    [InlineData("deploy/eck.yaml")]
    [InlineData("docs/deployment.md")]
    public void The_image_is_tagged_with_the_version_of_the_program(string file) =>
        Assert.Equal(Versions(Checkout.Read("Directory.Build.props")), Versions(Checkout.Read(file)));

    private static IEnumerable<string> Versions(string text) =>
        Version().Matches(text).Select(match => match.Value).Distinct();

    [GeneratedRegex(@"(?<=<Version>|appVersion: |ingest-proxy:)\d+\.[-\w.]+")]
    private static partial Regex Version();
}
