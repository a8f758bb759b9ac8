using System.CommandLine;
using IngestProxy.Commands.Moving;
using IngestProxy.Commands.Options;
using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands;

/// <summary>
/// <c>ingest-proxy check</c>: whether the proxy can work with a cluster, and what it will do with its pipelines.
/// </summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var command = new Command(
            "check",
            "Tests the connection, the privileges and each pipeline, and says where each step will run."
        )
        {
            HelpWithExample.Option(
                $"""
                Example:
                  $ ingest-proxy check --upstream https://cluster:9200 --Upstream:ApiKeyFile=key 'files-*'

                {ClusterOptions.Help}
                The command changes nothing. Each step is listed with the place where it runs:
                  proxy      The proxy runs the step.
                  delegated  The cluster runs the step for the proxy, which costs a round trip.
                  cluster    The cluster runs the step when the document arrives.
                The exit status is 1 if there is a problem. The manual's docs/concepts.md explains the terms.
                """
            ),
        };
        ClusterOptions.SetAction(command, (_, run, cancellation) => RunAsync(run, cancellation));
        return command;
    }

    private static async Task<int> RunAsync(ClusterOptions.Invocation run, CancellationToken cancellation)
    {
        var report = new CheckReport(run.Output);
        var connection = new ConnectionCheck(run.Cluster, report);
        if (await connection.CheckNodesAsync() && await connection.CheckPrivilegesAsync() is { } indices)
        {
            await new EngineCheck(run.Cluster, report).CheckAsync();
            var check = new PipelineCheck(run.Cluster, indices, report);
            foreach (var pipeline in await new ClusterPipelines(run.Cluster).ListAsync(run.Patterns))
            {
                cancellation.ThrowIfCancellationRequested();
                await check.CheckAsync(pipeline);
            }
        }

        report.Heading($"{Plural.Of(report.Problems, "problem")}, {Plural.Of(report.Warnings, "warning")}");
        return report.Problems == 0 ? 0 : 1;
    }
}
