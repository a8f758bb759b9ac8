namespace IngestProxy.Commands.Feeds.Reading;

/// <summary>Where a record starts. A feed may be all on one line, so it has a number too.</summary>
/// <param name="Line">In its feed.</param>
/// <param name="Number">In its feed, from 1.</param>
/// <param name="Feed">Which of the run's feeds it is in, from 0.</param>
internal readonly record struct RecordPlace(long Line, uint Number, int Feed = 0);
