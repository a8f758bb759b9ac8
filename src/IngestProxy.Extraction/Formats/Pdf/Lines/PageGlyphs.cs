using System.Runtime.CompilerServices;

namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>What one page draws as text. Either reader fills it, in the order of the page's content.</summary>
internal sealed class PageGlyphs : IDisposable
{
    /// <summary>The most that one page may hold. They take 48 MiB and 40 MiB.</summary>
    public const int MaxCharacters = 1 << 22,
        MaxRuns = 1 << 20;

    private PlacedCharacter[] _characters = [];
    private GlyphRun[] _runs = [];
    private int _characterCount,
        _runCount;
    private WritingFrame _frame;

    /// <summary>Null unless structure is wanted. Only then do the readers find looks and marked content.</summary>
    public PageDrawing? Drawing { get; init; }

    /// <summary>For the runs that begin from now on.</summary>
    public FontLook Look { get; set; }

    /// <summary>For the runs that begin from now on.</summary>
    public int MarkedContent { get; set; }

    public Span<PlacedCharacter> Characters => _characters.AsSpan(0, _characterCount);

    public Span<GlyphRun> Runs => _runs.AsSpan(0, _runCount);

    /// <summary>The traits that the readers gave to all characters together.</summary>
    public CharacterTraits Traits { get; private set; }

    public Span<PlacedCharacter> CharactersOf(in GlyphRun run) => _characters.AsSpan(run.First, run.Count);

    /// <summary>The characters of runs that follow each other in <see cref="Runs"/>.</summary>
    public Span<PlacedCharacter> CharactersOf(ReadOnlySpan<GlyphRun> runs) =>
        _characters.AsSpan(runs[0].First, runs[^1].First + runs[^1].Count - runs[0].First);

    public void Clear()
    {
        _characterCount = 0;
        _runCount = 0;
        _frame = default;
        Traits = CharacterTraits.None;
        (Look, MarkedContent) = (FontLook.Plain, GlyphRun.Unmarked);
        Drawing?.Clear();
    }

    public bool HasRoomFor(int characters) => _runCount < MaxRuns && characters <= MaxCharacters - _characterCount;

    /// <param name="placement">Where the run is.</param>
    /// <param name="mostCharacters">How many it may get, for which the page <see cref="HasRoomFor"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RunWriter BeginRun(in RunPlacement placement, int mostCharacters)
    {
        Pooled.Reserve(ref _characters, _characterCount + mostCharacters);
        Pooled.Reserve(ref _runs, _runCount + 1);
        if (!_frame.Suits(placement))
        {
            _frame.TurnTo(placement, _runCount > 0 ? _runs[_runCount - 1] : default);
        }

        var (along, across) = _frame.Locate(placement);
        _runs[_runCount] = new GlyphRun
        {
            First = _characterCount,
            Baseline = across,
            Size = placement.Size,
            Em = placement.Em,
            Turns = _frame.Turns,
            IsSlanted = _frame.IsSlanted,
            Look = Look,
            MarkedContent = MarkedContent,
        };
        return new RunWriter(_characters.AsSpan(_characterCount, mostCharacters), along);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndRun(RunWriter written)
    {
        if (written.Count == 0)
        {
            AddBlank();
            return;
        }

        ref var run = ref _runs[_runCount++];
        _characterCount += written.Count;
        run.Count = written.Count;
        run.EndsInSpace = written.EndsInSpace;
        (run.Start, run.End) = (_characters[run.First].Start, _characters[_characterCount - 1].End);
        Traits |= written.Traits;
    }

    /// <summary>Notes a run of white space alone. PDFium does not tell where such a run stands.</summary>
    public void AddBlank()
    {
        if (_runCount > 0)
        {
            _runs[_runCount - 1].IsBeforeBlank = true;
        }
    }

    /// <summary>Takes out the characters that are marked as removed, and the runs that then have none.</summary>
    public void Sweep()
    {
        var runs = Runs;
        _characterCount = 0;
        _runCount = 0;
        foreach (var old in runs)
        {
            var run = old with { First = _characterCount };
            var space = CharacterTraits.None;
            foreach (var character in CharactersOf(old))
            {
                space |= character.Traits & CharacterTraits.AfterSpace;
                if (character.Is(CharacterTraits.Removed))
                {
                    continue;
                }

                _characters[_characterCount++] = character with { Traits = character.Traits | space };
                space = CharacterTraits.None;
            }

            run.Count = _characterCount - run.First;
            if (run.Count == 0)
            {
                if (old.IsBeforeBlank || old.EndsInSpace || space != CharacterTraits.None)
                {
                    AddBlank();
                }

                continue;
            }

            (run.Start, run.End) = (_characters[run.First].Start, _characters[_characterCount - 1].End);
            run.EndsInSpace |= space != CharacterTraits.None;
            _runs[_runCount++] = run;
        }
    }

    public PageCharacters Count()
    {
        var withoutMeaning = 0;
        if (Traits.HasFlag(CharacterTraits.WithoutMeaning))
        {
            foreach (ref readonly var character in Characters)
            {
                if (character.Is(CharacterTraits.WithoutMeaning))
                {
                    withoutMeaning++;
                }
            }
        }

        return new PageCharacters(_characterCount, withoutMeaning);
    }

    public void Dispose()
    {
        Pooled.Return(ref _characters);
        Pooled.Return(ref _runs);
    }
}
