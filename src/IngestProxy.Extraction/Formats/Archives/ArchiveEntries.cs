using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>What all archives do with an entry.</summary>
internal static class ArchiveEntries
{
    /// <summary>Writes the entry's name, then its text if it has any that can be read.</summary>
    /// <param name="name">Its path.</param>
    /// <param name="open">
    /// Called only if the content is wanted. The stream must count against the budget, and is disposed of.
    /// </param>
    /// <param name="context">The archive's.</param>
    /// <param name="isLocked">Whether it is encrypted.</param>
    public static void Write(string? name, Func<Stream?> open, ExtractionContext context, bool isLocked = false)
    {
        context.Budget.CountEntry();

        // The Finder adds a twin with the attributes of each file.
        if (name?.StartsWith("__MACOSX/", StringComparison.Ordinal) is true)
        {
            return;
        }

        context.Text.AppendPlainOnlyLine(name);
        if (!context.Follows(name))
        {
            context.ListUnread(name, open, isLocked);
            return;
        }

        using var content = TryOpen(open, context);
        if (content is not null)
        {
            context.ExtractEmbedded(content, name, isLocked);
        }
        else
        {
            context.ListFailed(name, isLocked);
        }
    }

    /// <summary>Opens an entry through the library.</summary>
    /// <exception cref="InvalidDataException">It is damaged, has another password, or is packed by an unknown
    /// method.</exception>
    public static Stream OpenWithLibrary(Func<Stream> open) => LibraryCall.Run(open, "an entry cannot be unpacked.");

    public static ExtractionException Damaged() =>
        new(ExtractionFailure.Unreadable, "The archive is damaged: none of its entries can be found.");

    private static Stream? TryOpen(Func<Stream?> open, ExtractionContext context)
    {
        try
        {
            return open();
        }
        catch (InvalidDataException)
        {
            context.Text.EndBlock();
            return null;
        }
    }
}
