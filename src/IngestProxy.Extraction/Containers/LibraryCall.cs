using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Containers;

/// <summary>
/// Calls a library that answers bad input with exceptions of any type. None of our own parsing belongs in such a call.
/// </summary>
internal static class LibraryCall
{
    /// <param name="call">The library's work.</param>
    /// <param name="cause">What a fault says about the file, as in "its index is damaged."</param>
    /// <exception cref="InvalidDataException">The library has refused its input.</exception>
    public static T Run<T>(Func<T> call, string cause)
    {
        try
        {
            return call();
        }
        catch (Exception fault) when (IsRefusal(fault))
        {
            throw new InvalidDataException(cause, fault);
        }
    }

    /// <summary>
    /// Whether an exception out of a library is about its input, and not about a limit or the machine.
    /// </summary>
    public static bool IsRefusal(Exception fault) =>
        fault
            is not (
                ExtractionException
                or ExtractionUnavailableException
                or SpoolException
                or OutOfMemoryException
                or OperationCanceledException
            );
}
