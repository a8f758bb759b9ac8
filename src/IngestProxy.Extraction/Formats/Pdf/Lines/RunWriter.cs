using System.Runtime.CompilerServices;

namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>Takes the characters of one run from a reader. Offsets are in points from the run's origin.</summary>
internal ref struct RunWriter(Span<PlacedCharacter> room, float origin)
{
    private readonly Span<PlacedCharacter> _room = room;
    private CharacterTraits _forNext;

    public int Count { get; private set; }

    /// <summary>The traits of all its characters together.</summary>
    public CharacterTraits Traits { get; private set; }

    public readonly ReadOnlySpan<PlacedCharacter> Characters => _room[..Count];

    public readonly bool EndsInSpace => _forNext != CharacterTraits.None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(char value, CharacterTraits traits, float start, float end)
    {
        if ((traits & CharacterTraits.Blank) != 0)
        {
            _forNext = CharacterTraits.AfterSpace;
            return;
        }

        _room[Count++] = new PlacedCharacter
        {
            Start = origin + start,
            End = origin + end,
            Value = value,
            Traits = traits | _forNext,
        };
        Traits |= traits;
        _forNext = CharacterTraits.None;
    }

    /// <summary>Adds text that has one place: that of a ligature, or text that stands for several glyphs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(scoped ReadOnlySpan<char> text, float start, float end)
    {
        var shared = CharacterTraits.None;
        foreach (var value in text)
        {
            var traits = Lines.Characters.TraitsOf(value);
            Add(value, traits | shared, start, end);
            if (traits != CharacterTraits.Blank)
            {
                shared = CharacterTraits.SharesGlyph;
                start = end;
            }
        }
    }
}
