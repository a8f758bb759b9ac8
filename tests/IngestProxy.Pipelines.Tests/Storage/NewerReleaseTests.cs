using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Storage;

/// <summary>Whom a stored form that this release cannot rely on is put down to.</summary>
public sealed class NewerReleaseTests
{
    private const string Newer = "was stored by a newer ingest-proxy";
    private const string Edited = "was edited on the cluster";
    private const string Plain = "{'attachment':{'field':'a'}}";

    [Theory]
    [InlineData("{'spreadsheet':{'field':'b'}}", 1)]
    [InlineData("{'spreadsheet':{'field':'b'}}", 2)]
    [InlineData("{'trim':{'field':'b','new_option':true}}", 1)]
    [InlineData("{'attachment':{'field':'b','new_option':true}}", 1)]
    public void A_stand_in_that_this_release_would_not_make_is_put_down_to_a_newer_one(string step, int format)
    {
        var original = Run.Pipeline($"{{'terminate':{{}}}},{Plain},{step}");
        var form = StoredForm.Wrap(original, headLength: 3, StandInStyle.Fallback, (StoredFormat)format);
        var standIn = StandIns
            .Replace(Run.Pipeline("{'attachment':{'field':'b'}}").Steps[0], StandInStyle.ExtractionSteps)
            .ToValue()
            .ToString()
            .Replace("[attachment]", $"[{original.Steps[2].Type}]", StringComparison.Ordinal);

        AssertFault(Newer, Replace(form, original.Steps[2].ToValue().ToString(), standIn));
    }

    [Fact]
    public void A_record_with_a_further_key_is_put_down_to_a_newer_release_if_its_marker_fits()
    {
        var form = StoredForm.Wrap(Run.Pipeline(Plain), headLength: 1, StandInStyle.ExtractionSteps);
        var record = form.Steps[0]["description"]!.AsText()!;
        var further = record[..^1] + ",\"further\":1}";
        var reworded = Replace(
            Replace(form, "boolean", "ip"),
            new TextValue(record).ToString(),
            new TextValue(further).ToString()
        );

        AssertFault(Edited, reworded);
        AssertFault(Newer, Replace(reworded, Marker.For(record).Key, Marker.For(further).Key));
    }

    [Theory]
    [InlineData("boolean", "string", 1)]
    [InlineData("boolean", "string", 2)]
    [InlineData("\"field\":\"t\"", "\"field\":\"u\"", 2)]
    [InlineData("ctx.containsKey", "!ctx.containsKey", 1)]
    [InlineData("\"message\":\"ingest-proxy\"", "\"message\":\"gate\"", 2)]
    [InlineData("\\\"head\\\":3", "\\\"head\\\":9", 2)]
    public void An_edit_is_still_called_an_edit(string before, string after, int format)
    {
        var original = Run.Pipeline("{'terminate':{}},{'trim':{'field':'t'}}," + Plain);
        var form = StoredForm.Wrap(original, headLength: 3, StandInStyle.ExtractionSteps, (StoredFormat)format);

        AssertFault(Edited, Replace(form, before, after));
    }

    private static PipelineDefinition Replace(PipelineDefinition form, string before, string after) =>
        new(Run.Json(form.Body.ToString().Replace(before, after, StringComparison.Ordinal)));

    private static void AssertFault(string expected, PipelineDefinition form) =>
        Assert.Contains(expected, StoredForm.Open("p", form).Fault, StringComparison.Ordinal);
}
