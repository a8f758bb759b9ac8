using System.CommandLine;
using IngestProxy.Commands;

// A worker must start fast, so the command line's library is loaded only in a method that it never calls.
return args is [WorkerCommand.Name] ? WorkerCommand.Run() : RunCommand(args);

static int RunCommand(string[] args)
{
    var root = new RootCommand("Runs Elasticsearch's attachment and xml ingest processors outside the cluster.")
    {
        ExtractCommand.Create(),
    };
    return root.Parse(args).InvokeAsync().GetAwaiter().GetResult();
}
