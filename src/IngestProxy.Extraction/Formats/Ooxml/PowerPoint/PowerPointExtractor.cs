using IngestProxy.Extraction.Formats.Ooxml.Drawing;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.PowerPoint;

/// <summary>
/// Reads pptx and its variants (ECMA-376 Part 1, 19): each slide, its layout and master, notes, comments and graphics.
/// </summary>
internal sealed class PowerPointExtractor() : PackageExtractor("ppt/presentation.xml")
{
    protected override void Read(PackageReading reading, string main)
    {
        var slides = ListSlides(reading.Package, main, reading.Context.Budget);
        reading.Context.Metadata.Pages = slides.Count;
        if (!reading.Context.Request.Fields.NeedsText)
        {
            return;
        }

        var comments = new SlideComments(reading, main);
        var bullets = new InheritedBullets(reading);
        Dictionary<string, TextSink> masters = [];
        foreach (var (index, slide) in slides.Index().TakeWhile(_ => !reading.Text.IsFull))
        {
            reading.Context.StartPage(index + 1);
            var links = reading.Package.RelationshipsOf(slide);
            reading.Text.MarkSectionStart();
            WriteShapes(reading, slide, bullets);
            reading.Text.EndBlock();

            var layout = links.FirstOf("slideLayout");
            WriteMaster(reading, layout, masters);
            reading.Text.EndBlock();
            if (layout is not null)
            {
                WriteMaster(reading, reading.Package.RelationshipsOf(layout).FirstOf("slideMaster"), masters);
            }

            if (links.FirstOf("notesSlide") is { } notes)
            {
                WriteShapes(reading, notes, bullets);
                WriteMaster(reading, reading.Package.RelationshipsOf(notes).FirstOf("notesMaster"), masters);
                reading.Text.EndBlock();
            }

            foreach (var part in links.PartsOf("comments"))
            {
                comments.Write(part);
            }

            Graphics.Write(reading, slide);
        }
    }

    private static List<string> ListSlides(OpcPackage package, string main, ExtractionBudget budget)
    {
        var links = package.RelationshipsOf(main);
        List<string> slides = [];
        using var xml = package.Read(main);
        var found = xml.NextDescendant(PartReader.Document);
        while (xml.NextDescendant(PartReader.Document, "sldId"))
        {
            if (links.Part(xml.RelationshipId) is { } slide)
            {
                slides.Add(slide);
            }
            else
            {
                budget.NoteGap(Gaps.Damaged);
            }
        }

        var whole = found && !xml.IsDamaged;
        if (whole && slides.Count > 0)
        {
            return slides;
        }

        slides = [.. slides.Union(package.NumberedParts("ppt/slides/slide"), StringComparer.OrdinalIgnoreCase)];
        return whole || slides.Count > 0 ? slides : throw Unreadable("list of slides");
    }

    private static void WriteShapes(PackageReading reading, string part, InheritedBullets bullets)
    {
        using var xml = reading.Visit(part);
        new ShapeTree(xml, reading.Text)
        {
            Links = reading.Text.WantsStructure ? reading.Package.RelationshipsOf(part) : null,
            InheritedBullet = (placeholder, level) => bullets.Find(part, placeholder, level),
        }.Write();
    }

    // A layout's or master's text shows on every slide that uses it, but is parsed once.
    private static void WriteMaster(PackageReading reading, string? part, Dictionary<string, TextSink> masters)
    {
        if (part is null)
        {
            return;
        }

        if (!masters.TryGetValue(part, out var text))
        {
            using var xml = reading.Visit(part);
            new ShapeTree(xml, masters[part] = text = reading.NewAside()) { IsMaster = true }.Write();
        }

        reading.Text.MarkPlainOnlyStart();
        reading.Text.AppendAside(text);
        reading.Text.MarkPlainOnlyEnd();
    }
}
