using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace IngestProxy.Commands.Options;

/// <summary>A command's <c>--help</c>, followed by a text of its own.</summary>
internal sealed class HelpWithExample(string example) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static HelpOption Option(string example) => new() { Action = new HelpWithExample(example) };

    public override int Invoke(ParseResult parseResult)
    {
        // Of a command that takes settings, the library would say that it passes arguments to an application.
        parseResult.CommandResult.Command.TreatUnmatchedTokensAsErrors = true;
        var status = new HelpAction().Invoke(parseResult);
        parseResult.InvocationConfiguration.Output.WriteLine(example);
        return status;
    }
}
