using IngestProxy.Pipelines.Definitions;

namespace IngestProxy.Pipelines.Storage;

/// <summary>
/// Tells a newer release's stored form from an edited one, where both have a format that this release knows. A release
/// with a further processor or option puts <see cref="StandIns"/> in other places, whereas an edit changes the steps.
/// </summary>
internal static class NewerStandIns
{
    private static readonly StandInStyle[] Styles = Enum.GetValues<StandInStyle>();

    /// <param name="stored">The head and the handler as the cluster holds them, without the guard's own steps.</param>
    /// <param name="original">The same steps as their author wrote them.</param>
    /// <returns>Whether each step is one that a proxy makes, although this release would not make them all.</returns>
    public static bool AreIn(IReadOnlyList<StepDefinition> stored, IReadOnlyList<StepDefinition> original)
    {
        if (stored.Count != original.Count)
        {
            return false;
        }

        var pairs = stored.Zip(original).ToList();
        var isOfOneStyle = Styles.Any(style => pairs.TrueForAll(pair => IsMadeIn(style, pair.First, pair.Second)));
        return !isOfOneStyle && pairs.TrueForAll(pair => IsMadeByAProxy(pair.First, pair.Second));
    }

    private static bool IsMadeIn(StandInStyle style, StepDefinition stored, StepDefinition original) =>
        StandIns.Replace(original, style).ToValue().SameAs(stored.ToValue());

    private static bool IsMadeByAProxy(StepDefinition stored, StepDefinition original)
    {
        if (Styles.Any(style => IsMadeIn(style, stored, original)))
        {
            return true;
        }

        // The portable style has every stand-in that this release knows.
        var known = StandIns.Replace(original, StandInStyle.Portable).Body.Strings();
        var unknownRefusals = original.Flatten().Select(StandIns.RefusalMessage).Except(known);
        return unknownRefusals.Intersect(stored.Body.Strings()).Any();
    }
}
