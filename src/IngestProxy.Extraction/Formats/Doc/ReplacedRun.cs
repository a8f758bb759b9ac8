namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>Bytes of the main stream whose characters are not what they seem.</summary>
/// <param name="Start">The first.</param>
/// <param name="End">The one after the last.</param>
/// <param name="Symbol">What each character stands for. Null for deleted text, and for a sign that has meaning only in its font.</param>
internal readonly record struct ReplacedRun(long Start, long End, char? Symbol);
