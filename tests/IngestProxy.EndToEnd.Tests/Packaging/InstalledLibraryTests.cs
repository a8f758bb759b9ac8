using System.Text;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Packaging;

/// <summary>
/// IngestProxy.Extraction as <c>./dev pack</c> makes it, so it runs only on request: <c>./dev check-packages</c>.
/// </summary>
public sealed class InstalledLibraryTests
{
    private const string Tides = "High water at noon";

    [Fact(Explicit = true)]
    public async Task A_new_project_installs_the_library_and_reads_a_pdf_with_the_manuals_examples()
    {
        using var app = new Installation();
        var project = new ConsumerProject(app, "IngestProxy.Extraction");
        string[] pages = ["src/IngestProxy.Extraction/README.md", "docs/dotnet-library.md"];
        var examples = pages
            .SelectMany(page => Checkout.Read(page).Split("```csharp").Skip(1))
            .Select(block => block.Split("```")[0]);
        await File.WriteAllTextAsync(
            app.PathOf("Program.cs"),
            $$"""
            using IngestProxy.Extraction;

            var (path, cancellation) = (args[0], CancellationToken.None);
            {{string.Concat(examples.Select(example => $"{{{example}}}\n"))}}
            """
        );

        // Only PDFium reads a file with wrong cross-references, so this shows that the package brings it along.
        var pdf = Encoding.Latin1.GetString(Samples.Pdf(Tides));
        Assert.Contains("startxref\n", pdf, StringComparison.Ordinal);
        await app.WriteAsync(
            "tides.pdf",
            Encoding.Latin1.GetBytes(pdf.Replace("startxref\n", "startxref\n9", StringComparison.Ordinal))
        );

        await project.BuildAsync();
        var output = await app.DotnetAsync("bin/App.dll", "tides.pdf");

        Assert.Equal(
            [Tides, $"page 1: {Tides}", Tides, $"page 1: {Tides}", Tides],
            output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        );
        project.AssertPackageHolds(
            "README.md",
            "LICENSE",
            "THIRD-PARTY-NOTICES.md",
            "lib/net10.0/IngestProxy.Extraction.xml"
        );
    }
}
