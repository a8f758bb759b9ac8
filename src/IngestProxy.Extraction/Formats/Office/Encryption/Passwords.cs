using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Office.Encryption;

internal static class Passwords
{
    // [MS-OFFCRYPTO] 2.4.2.3 and [MS-XLS] 2.2.10: what Excel and PowerPoint encrypt with when a file is only protected
    // against change.
    private static readonly string[] Defaults = ["VelvetSweatshop", "/01Hannes Ruescher/01"];

    /// <summary>
    /// Under rights management, what can be read of an old Office file is only a notice that says so.
    /// </summary>
    public static void NoteRightsManagement(CompoundFile file, ExtractionContext context)
    {
        if (file.Names.Contains(OleDetector.ManagedContent))
        {
            context.Budget.NoteGap(Gaps.Locked);
        }
    }

    /// <summary>
    /// The key that <paramref name="tryPassword"/> makes of the request's password or of a default one.
    /// </summary>
    /// <exception cref="ExtractionException">None of them fits.</exception>
    public static T Unlock<T>(ExtractionContext context, string kind, Func<string, T?> tryPassword)
        where T : class
    {
        var given = context.Request.Password;
        return Defaults.Prepend(given).OfType<string>().Select(tryPassword).FirstOrDefault(key => key is not null)
            ?? throw ExtractionException.Locked(kind, given);
    }
}
