using Mono.Cecil;

namespace IngestProxy.Tests.Architecture;

public sealed class CycleFinderTests
{
    private static readonly Dependency[] Diamond =
    [
        new("Top", "Left", "A uses B"),
        new("Top", "Right", "A uses C"),
        new("Top", "Top", "A uses A2"),
        new("Left", "Bottom", "B uses D"),
        new("Left", "Bottom", "B uses E"),
        new("Right", "Bottom", "C uses D"),
    ];

    [Fact]
    public void Two_ways_to_one_folder_are_no_cycle() => Assert.Null(CycleFinder.Describe(Diamond));

    [Fact]
    public void A_cycle_is_given_with_the_types_that_make_each_edge()
    {
        var cycle = CycleFinder.Describe([.. Diamond, new("Bottom", "Top", "D uses A")]);

        Assert.Equal("Bottom -> Top: D uses A\nTop -> Left: A uses B\nLeft -> Bottom: B uses D, B uses E", cycle);
    }

    [Fact]
    public void A_type_that_only_an_async_lambda_names_is_seen()
    {
        using var assembly = ModuleDefinition.ReadModule(typeof(HiddenUse).Assembly.Location);

        var dependencies = TypeUses.Of(assembly.GetType(typeof(HiddenUse).FullName), used => used.Namespace);

        Assert.Contains(new(typeof(HiddenUse).Namespace!, "System.Net", "HiddenUse uses Cookie"), dependencies);
    }
}

internal static class HiddenUse
{
    public static Func<Task<object>> Make() =>
        async () =>
        {
            await Task.Yield();
            return new List<System.Net.Cookie[]>();
        };
}
