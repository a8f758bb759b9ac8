namespace IngestProxy.Jobs;

internal static partial class JobLog
{
    [LoggerMessage(
        EventId = 2004,
        Level = LogLevel.Error,
        Message = "A parser has a bug, which it met in file [{Name}]. Please report it, with this stack: {Stack}"
    )]
    public static partial void ParserHasBug(this ILogger logger, string name, string stack);
}
