namespace IngestProxy.Extraction.Input;

/// <summary>Accounts for the memory of one <see cref="Spool"/>.</summary>
internal interface ISpoolMemory
{
    /// <summary>Asks for room to hold so many bytes in all.</summary>
    /// <returns>False if there is no room. The spool then goes on in its file.</returns>
    bool TryResize(long bytes);

    /// <summary>Notes what the spool holds, whether or not there is room for it.</summary>
    void Resize(long bytes);
}
