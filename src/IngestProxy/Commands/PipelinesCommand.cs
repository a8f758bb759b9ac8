using System.CommandLine;
using IngestProxy.Commands.Moving;
using IngestProxy.Commands.Options;

namespace IngestProxy.Commands;

/// <summary>
/// <c>ingest-proxy pipelines adopt</c> and <c>restore</c>, which prepare pipelines for the proxy and undo that.
/// </summary>
internal static class PipelinesCommand
{
    public static Command Create() =>
        new("pipelines", "Rewrites a cluster's pipelines for the proxy, or writes their originals back.")
        {
            Verb(
                "adopt",
                "adopted",
                "Rewrites pipelines that have an attachment or xml step into the stored form, "
                    + "so that the steps that do not need the proxy run in the cluster.",
                (mover, pipeline) => mover.AdoptAsync(pipeline)
            ),
            Verb(
                "restore",
                "restored",
                "Replaces each stored form with its original definition, so that no pipeline needs the proxy.",
                (mover, pipeline) => mover.RestoreAsync(pipeline)
            ),
        };

    private static Command Verb(
        string name,
        string done,
        string description,
        Func<PipelineMover, ClusterPipeline, Task<Move>> move
    )
    {
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Have the cluster check each definition, and change nothing.",
        };
        var command = new Command(name, description)
        {
            dryRun,
            HelpWithExample.Option(
                $"""
                Example:
                  $ ingest-proxy pipelines {name} --upstream https://cluster:9200 --dry-run 'files-*'

                {ClusterOptions.Help}
                The credentials need the manage_pipeline privilege.
                """
            ),
        };
        ClusterOptions.SetAction(command, (parsed, run, cancellation) =>
        {
            var mover = new PipelineMover(run.Cluster, parsed.GetValue(dryRun));
            return RunAsync(
                run,
                parsed.GetValue(dryRun) ? $"would be {done}" : done,
                pipeline => move(mover, pipeline),
                cancellation
            );
        });
        return command;
    }

    private static async Task<int> RunAsync(
        ClusterOptions.Invocation run,
        string done,
        Func<ClusterPipeline, Task<Move>> move,
        CancellationToken cancellation
    )
    {
        string Word(MoveResult result) => result == MoveResult.Moved ? done : result.ToString().ToLowerInvariant();

        await run.Cluster.RefuseAProxyAsync();
        var counts = Enum.GetValues<MoveResult>().ToDictionary(result => result, _ => 0);
        foreach (var pipeline in await new ClusterPipelines(run.Cluster).ListAsync(run.Patterns))
        {
            cancellation.ThrowIfCancellationRequested();
            var (result, remark) = await move(pipeline);
            counts[result]++;
            if (result == MoveResult.Unchanged)
            {
                continue;
            }

            await run.Output.WriteLineAsync(
                SafeText.Line($"{Word(result)}: {pipeline.Id}{(remark is null ? "" : $": {remark}")}")
            );
        }

        await run.Output.WriteLineAsync(string.Join(", ", counts.Select(count => $"{count.Value} {Word(count.Key)}")));
        return counts[MoveResult.Failed] == 0 ? 0 : 1;
    }
}
