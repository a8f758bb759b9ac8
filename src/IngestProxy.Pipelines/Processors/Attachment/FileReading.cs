using IngestProxy.Extraction;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Execution;

namespace IngestProxy.Pipelines.Processors.Attachment;

/// <summary>Has a file read within its request's share of the workers, and its document's budget.</summary>
internal static class FileReading
{
    // The memory that an entry of a list among the details takes, besides its strings.
    private const int BytesPerEntry = 256;

    /// <exception cref="ExtractionException">The file is at fault.</exception>
    public static Task<ExtractionResult> ReadFileAsync(
        this IngestContext context,
        Stream file,
        ExtractionRequest request,
        DocumentBudget budget
    )
    {
        return context.Workers.RunAsync(budget, ExtractAsync, context.Cancellation);

        async Task<ExtractionResult> ExtractAsync()
        {
            var result = await context.Extractor.ExtractAsync(file, request, context.Cancellation);
            budget.Charge(SizeOf(result));
            return result;
        }
    }

    private static long SizeOf(ExtractionResult result)
    {
        var details = result.Details;
        var entries = details.Pages.Count + details.Embedded.Count + details.Properties.Count + details.Passages.Count;
        var chars =
            result.Text.Length
            + result.Metadata.Sum(property => (long)property.Value.Length)
            + details.Pages.Sum(page => (long)page.Content.Length)
            + (details.Markdown?.Length ?? 0)
            + details.Passages.Sum(passage => passage.Length())
            + details.Embedded.Sum(inner => (long)(inner.Content?.Length ?? 0))
            + details.Properties.Sum(property => (long)property.Name.Length + property.Value.Length);
        return (chars * sizeof(char)) + (entries * BytesPerEntry);
    }
}
