namespace IngestProxy.Extraction.Workers;

/// <summary>
/// For each file the pool sends <see cref="Request"/> and waits for <see cref="Accepted"/>, which proves the worker alive before any of
/// the file is used up. Then come <see cref="Data"/> frames and <see cref="End"/> or <see cref="Abandon"/>. After <see cref="End"/> the
/// worker sends <see cref="Progress"/> at intervals, and last <see cref="Result"/>, <see cref="Failure"/> or <see cref="Unavailable"/>.
/// </summary>
internal enum FrameKind : byte
{
    Request = 1,
    Accepted,
    Data,
    End,
    Abandon,
    Progress,
    Result,
    Failure,
    Unavailable,
}
