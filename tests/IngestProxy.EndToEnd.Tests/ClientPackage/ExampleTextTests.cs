using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.ClientPackage;

public sealed class ExampleTextTests
{
    public const string Source = "tests/IngestProxy.EndToEnd.Tests/ClientPackage/Examples.cs";

    [Theory]
    [InlineData("docs/dotnet-client.md")]
    [InlineData("src/IngestProxy.Client/README.md")]
    public void Each_csharp_example_is_code_that_the_tests_run(string page)
    {
        var code = Unindent(Checkout.Read(Source));
        var examples = Checkout
            .Read(page)
            .Split("```csharp")
            .Skip(1)
            .Select(block => Unindent(block.Split("```")[0]))
            .ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(example, code, StringComparison.Ordinal));
    }

    private static string Unindent(string text) =>
        string.Join('\n', text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
}
