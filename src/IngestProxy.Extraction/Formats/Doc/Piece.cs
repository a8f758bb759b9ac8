using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>A stretch of text that lies in one place.</summary>
/// <param name="Start">The position of its first character in the document.</param>
/// <param name="End">The position after its last.</param>
/// <param name="Offset">Where it lies in the main stream.</param>
/// <param name="Width">The bytes to a position.</param>
/// <param name="Changes">The properties that a fast save has laid over it.</param>
internal readonly record struct Piece(long Start, long End, long Offset, int Width, ByteRange Changes);
