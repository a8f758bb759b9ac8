using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Packaging;

public sealed class NoticesTests
{
    private static readonly string[] Lines = Checkout.Read("THIRD-PARTY-NOTICES.md").Split('\n');

    // The cells of the table of packages: name, version, licence, copyright and source.
    private static readonly string[][] Rows =
    [
        .. Lines
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line =>
                line.Replace("`", "", StringComparison.Ordinal).Trim('|').Split('|', StringSplitOptions.TrimEntries)
            ),
    ];

    [Fact]
    public void The_notices_list_exactly_the_packages_that_ship_with_their_versions()
    {
        // What the program loads on any platform, the dependencies of its dependencies included.
        var libraries = JsonNode.Parse(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "ingest-proxy.deps.json"))
        )!["libraries"]!;
        var shipped = libraries
            .AsObject()
            .Where(library => (string?)library.Value!["type"] == "package")
            .Select(library => library.Key)
            .ToList();

        Assert.NotEmpty(shipped);
        Assert.Equal(shipped.Order(), Rows.Select(row => $"{row[0]}/{row[1]}").Order());
    }

    [Fact]
    public void The_licence_of_each_package_has_a_section_for_its_text() =>
        Assert.All(Rows, row => Assert.Contains($"### {row[2]}", Lines));
}
