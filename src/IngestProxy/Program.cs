using System.CommandLine;
using IngestProxy.Commands;
using IngestProxy.Commands.Options;
using IngestProxy.Commands.Terminal;

// A worker must start fast, so the command line's library is loaded only in a method that it never calls.
return args is [WorkerCommand.Name] ? WorkerCommand.Run() : RunCommand(args);

static int RunCommand(string[] args)
{
    var root = new RootCommand("Runs Elasticsearch's attachment and xml ingest processors outside the cluster.")
    {
        ServeCommand.Create(),
        ExtractCommand.Create(),
        IndexCommand.Create(),
        SearchCommand.Create(),
        CompareCommand.Create(),
        HealthCommand.Create(),
        CheckCommand.Create(),
        PipelinesCommand.Create(),
    };

    // The server handles signals itself, so that it can finish the requests that it has taken. An argument that starts
    // with @ is a file's name or a password, not a list of more arguments.
    var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
    if (Typos.FindMistypedOption(parsed) is { } complaint)
    {
        CommandErrors.Print(complaint);
        return CommandErrors.BadSettings;
    }

    var invocation = new InvocationConfiguration();
    if (parsed.CommandResult.Command.Name == ServeCommand.Name)
    {
        invocation.ProcessTerminationTimeout = null;
    }

    return parsed.InvokeAsync(invocation).GetAwaiter().GetResult();
}
