namespace IngestProxy.Pipelines.Values;

/// <summary>
/// The limit on the work that the current thread does with values. A value is shared by many callers and opens itself
/// when it is first read, so it cannot be handed a budget: it checks the limit that is set on its thread, if any.
/// </summary>
internal abstract class ValueLimit
{
    [ThreadStatic]
    private static ValueLimit? _current;

    protected static ValueLimit? Current
    {
        get => _current;
        set => _current = value;
    }

    /// <summary>
    /// Checks the current thread's limit. Call it before a large allocation, and at intervals in a long loop.
    /// </summary>
    /// <param name="comingBytes">What is about to be allocated.</param>
    /// <exception cref="IngestException">The limit would be exceeded.</exception>
    public static void Check(long comingBytes = 0) => _current?.Admit(comingBytes);

    protected abstract void Admit(long comingBytes);
}
