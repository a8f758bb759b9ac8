namespace IngestProxy.Commands.Terminal;

/// <summary>Why a command cannot go on, in words for its user.</summary>
internal sealed class CommandException(string message) : Exception(message);
