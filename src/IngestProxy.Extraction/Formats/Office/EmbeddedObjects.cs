using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;
using OpenMcdf;

namespace IngestProxy.Extraction.Formats.Office;

/// <summary>
/// Reads the OLE objects that a document keeps as storages. As in Tika, a line with its name comes before each.
/// </summary>
internal static class EmbeddedObjects
{
    // Publisher's text lies deepest, in Quill/QuillSub. This leaves room for objects within objects.
    private const int MaxStorageDepth = 16;

    /// <summary>Reads the storages whose names start with <paramref name="prefix"/>.</summary>
    public static void WriteAll(CompoundFile? parent, string prefix, ExtractionContext context)
    {
        if (parent is null)
        {
            return;
        }

        foreach (
            var name in parent
                .Names.Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
        )
        {
            if (!context.FollowsEmbedded && !context.ListsEmbedded)
            {
                return;
            }

            if (parent.Storage(name) is not { } storage)
            {
                continue;
            }

            if (context.FollowsEmbedded)
            {
                Write(storage, name, context);
            }
            else
            {
                context.ListUnread(name, OleDetector.Detect(storage));
            }
        }
    }

    public static void Write(CompoundFile storage, string name, ExtractionContext context)
    {
        context.Budget.ReportProgress();
        var type = OleDetector.Detect(storage);
        if (
            type is OleDetector.Wrapper or OleDetector.Generic
            && OleObjectExtractor.FileIn(storage, context.Budget) is { } file
        )
        {
            context.Text.MarkPlainOnlyStart();
            if (file.Name is not null)
            {
                context.Text.AppendParagraphs($"{name}/{file.Name}");
            }
            else if (storage.Names.Contains("CONTENTS"))
            {
                context.Text.AppendBlock($"{name}.{Extension(TypeDetector.Detect(file))}");
            }

            context.Text.MarkPlainOnlyEnd();
            context.ExtractEmbedded(file, name);
            return;
        }

        context.Text.AppendPlainOnlyLine($"{name}.{Extension(type)}");
        if (type is OleDetector.Wrapper or OleDetector.Generic || !context.HasParser(type))
        {
            context.ListUnread(name, type);
            return;
        }

        using var copy = new MemoryStream();
        using (var root = RootStorage.Create(copy, flags: StorageModeFlags.LeaveOpen))
        {
            Copy(storage, root, context.Budget, depth: 0);
        }

        context.ExtractEmbedded(new DocumentInput(copy.GetBuffer().AsMemory(0, (int)copy.Length)), name);
    }

    private static string Extension(string type) =>
        type switch
        {
            "application/msword" => "doc",
            "application/vnd.ms-excel" => "xls",
            "application/vnd.ms-powerpoint" => "ppt",
            "application/vnd.visio" => "vsd",
            "application/x-mspublisher" => "pub",
            "application/vnd.ms-outlook" => "msg",
            "application/vnd.ms-project" => "mpp",
            "application/vnd.ms-works" => "wps",
            "application/vnd.ms-graph" => "",
            "application/pdf" => "pdf",
            "application/rtf" => "rtf",
            _ => "unknown",
        };

    // Extractors take whole files, so the storage is made into one. A name that [MS-CFB] 2.6.1 forbids is none that
    // they ask for.
    private static void Copy(CompoundFile source, Storage target, ExtractionBudget budget, int depth)
    {
        const string BadName = "an object in it has a stream with a forbidden name.";
        foreach (
            var name in source.Names.Where(name => name.Length is > 0 and < 32 && name.AsSpan().IndexOfAny(@"/\:!") < 0)
        )
        {
            if (source.Storage(name) is { } storage)
            {
                if (depth >= MaxStorageDepth)
                {
                    continue;
                }

                Copy(storage, LibraryCall.Run(() => target.CreateStorage(name), BadName), budget, depth + 1);
                continue;
            }

            var bytes = source.Read(name);
            budget.CountInflated(bytes.Length);
            using var stream = LibraryCall.Run(() => target.CreateStream(name), BadName);
            stream.Write(bytes.Span);
        }
    }
}
