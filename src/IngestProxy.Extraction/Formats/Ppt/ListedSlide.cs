namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>A slide, master or notes page in the document's list, with the texts of its outline.</summary>
internal sealed record ListedSlide(int PersistId, int Id, List<SlideText> Outline);
