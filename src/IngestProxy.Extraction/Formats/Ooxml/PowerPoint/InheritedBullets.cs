using IngestProxy.Extraction.Formats.Ooxml.Drawing;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.PowerPoint;

/// <summary>
/// The bullets that layouts and masters give the placeholders of their slides. Each is read when first needed.
/// </summary>
internal sealed class InheritedBullets(PackageReading reading)
{
    private readonly Dictionary<string, PartBullets> _byPart = [];

    public Bullet? Find(string slide, Placeholder placeholder, int level)
    {
        if (reading.Package.RelationshipsOf(slide).FirstOf("slideLayout") is not { } layout)
        {
            return null;
        }

        if (BulletsOf(layout).ByIndex.GetValueOrDefault(placeholder.Index)?[level] is { } ofLayout)
        {
            return ofLayout;
        }

        var master = reading.Package.RelationshipsOf(layout).FirstOf("slideMaster");
        return master is null ? null : BulletsOf(master).OfBody?[level];
    }

    private static PartBullets Read(PartReader xml)
    {
        Dictionary<int, Bullet?[]> byIndex = [];
        for (int? index = null; xml.NextDescendant(PartReader.Document); )
        {
            if (xml.Name == "sp")
            {
                index = null;
            }
            else if (xml.Name == "ph")
            {
                index = Placeholder.Read(xml).Index;
            }
            else if (xml.Name == "lstStyle" && index is { } known)
            {
                byIndex[known] = Bullet.ReadLevels(xml);
            }
            else if (xml.Name == "bodyStyle")
            {
                return new PartBullets(byIndex, Bullet.ReadLevels(xml));
            }
        }

        return new PartBullets(byIndex, OfBody: null);
    }

    private PartBullets BulletsOf(string part) =>
        _byPart.TryGetValue(part, out var known) ? known : _byPart[part] = reading.ReadForStructure(part, Read, out _);

    private sealed record PartBullets(Dictionary<int, Bullet?[]> ByIndex, Bullet?[]? OfBody);
}
