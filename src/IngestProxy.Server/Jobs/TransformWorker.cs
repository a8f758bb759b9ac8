using IngestProxy.Extraction.Containers;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Jobs;

/// <summary>Runs the transforms of steps in the same workers that read files.</summary>
internal sealed class TransformWorker(JobRunner jobs, PipelineOptions options) : ITransformWorker
{
    public async Task<ReadOnlyMemory<byte>> RunAsync(
        TransformStep step,
        OutputBuffer input,
        CancellationToken cancellation
    )
    {
        await using var stream = new PieceStream(input.Pieces);
        return await jobs.RunAsync(new TransformJob(step, stream, jobs.Options, options.WorkerTimeout), cancellation);
    }

    private sealed class PieceStream(IReadOnlyList<ReadOnlyMemory<byte>> pieces) : ForwardStream
    {
        private ReadOnlyMemory<byte> _piece;
        private int _next;

        public override int Read(Span<byte> buffer)
        {
            while (_piece.IsEmpty && _next < pieces.Count)
            {
                _piece = pieces[_next++];
            }

            var count = Math.Min(buffer.Length, _piece.Length);
            _piece.Span[..count].CopyTo(buffer);
            _piece = _piece[count..];
            return count;
        }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span));
    }
}
