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
        var code = WithoutWhiteSpace(Checkout.Read(Source));
        var examples = Checkout
            .Read(page)
            .Split("```csharp")
            .Skip(1)
            .Select(block => WithoutWhiteSpace(block.Split("```")[0]))
            .ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(example, code, StringComparison.Ordinal));
    }

    // The formatter breaks the code's lines in other places than a page does.
    private static string WithoutWhiteSpace(string text) => string.Concat(text.Where(next => !char.IsWhiteSpace(next)));
}
