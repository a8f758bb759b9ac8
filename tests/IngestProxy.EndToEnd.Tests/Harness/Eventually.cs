namespace IngestProxy.EndToEnd.Tests.Harness;

internal static class Eventually
{
    /// <summary>Waits for something that must come about, however slow the machine.</summary>
    public static async Task HoldsAsync(Func<Task<bool>> condition)
    {
        using var patience = new CancellationTokenSource(Api.Patience);
        while (!await condition())
        {
            await Task.Delay(50, patience.Token);
        }
    }

    public static Task HoldsAsync(Func<bool> condition) => HoldsAsync(() => Task.FromResult(condition()));
}
