using System.Runtime.InteropServices;

namespace IngestProxy.Commands.Comparison;

/// <summary>
/// The words that one side has more often than the other: how many in all, and the commonest of them.
/// </summary>
internal sealed record WordChanges(int Count, IReadOnlyList<(string Word, int Times)> Commonest)
{
    private const int Named = 12;
    private const int LongestWord = 40;

    public static WordChanges None { get; } = new(0, []);

    /// <summary>Whether there are further words than those that are named.</summary>
    public bool HasMore => Commonest.Sum(word => word.Times) < Count;

    public static (WordChanges Lost, WordChanges Gained) Between(IEnumerable<string> before, IEnumerable<string> after)
    {
        Dictionary<string, int> balance = [];
        foreach (var word in before)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(balance, word, out _)--;
        }

        foreach (var word in after)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(balance, word, out _)++;
        }

        return (Of(balance, sign: -1), Of(balance, sign: 1));
    }

    private static WordChanges Of(Dictionary<string, int> balance, int sign)
    {
        var changed = balance
            .Select(entry => (Word: entry.Key, Times: entry.Value * sign))
            .Where(word => word.Times > 0)
            .ToList();
        var commonest = changed.OrderByDescending(word => word.Times).Take(Named);
        var named = commonest.Select(word => (SafeText.Shortened(word.Word, LongestWord), word.Times));
        return new(changed.Sum(word => word.Times), [.. named]);
    }
}
