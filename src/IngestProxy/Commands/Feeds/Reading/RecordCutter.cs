using System.Buffers;
using IngestProxy.Commands.Terminal;
using IngestProxy.Pipelines;

namespace IngestProxy.Commands.Feeds.Reading;

/// <summary>Cuts a feed into its records. Only the elements around them must be nested properly.</summary>
internal sealed class RecordCutter
{
    private static readonly SearchValues<char> Markup = SearchValues.Create("<");
    private static readonly SearchValues<char> MarkupOrReference = SearchValues.Create("<&");

    private readonly FeedText _text;
    private readonly MarkupScanner _scanner;
    private readonly RecordPath _path;
    private readonly PipelineOptions _limits;
    private readonly Stack<Ancestor> _open = [];
    private readonly PathCensus _census = new();
    private FeedContext _prologue = FeedContext.None;
    private HashSet<string> _includes = [];
    private uint _count;

    public RecordCutter(TextReader feed, RecordPath path, PipelineOptions limits)
    {
        _text = new FeedText(feed, limits.MaxXmlChars);
        _scanner = new MarkupScanner(_text);
        _path = path;
        _limits = limits;
    }

    private string TooLong =>
        $"It has more than {_limits.MaxXmlChars} characters. Raise Pipelines:MaxXmlChars to allow more.";

    /// <returns>Null at the feed's end.</returns>
    /// <exception cref="CommandException">Reading cannot go on, or the whole feed held no record.</exception>
    public FeedRecord? Next()
    {
        try
        {
            while (PassText() is { } stop)
            {
                if ((stop == '&' ? ReadReference() : ReadMarkup()) is { } record)
                {
                    return record;
                }
            }
        }
        catch (Exception fault) when (FeedFile.IsFault(fault))
        {
            throw Stuck(_text.Line, FeedFile.Describe(fault));
        }

        if (_open.TryPeek(out var unclosed))
        {
            throw Stuck(_text.Line, $"It ends before <{unclosed.Name}> of line {unclosed.Line} does.");
        }

        if (_count > 0)
        {
            return null;
        }

        var others = string.Join(", ", _census.Likeliest);
        throw new CommandException(
            $"No element is at {_path.Text}. The feed {(others.Length > 0 ? $"has {others}" : "is empty")}."
        );
    }

    private static CommandException Stuck(long line, string reason) =>
        new($"The feed cannot be read beyond line {line}. {reason}");

    private char? PassText()
    {
        _text.StopKeeping();
        if (_count == uint.MaxValue)
        {
            throw Stuck(_text.Line, $"A feed may have at most {_count} records.");
        }

        if (_open.Count > 0)
        {
            return _text.PassTo(_includes.Count > 0 ? MarkupOrReference : Markup);
        }

        while (_text.Ahead(1) is [<= ' ' or '\uFEFF'])
        {
            _text.Pass(1);
        }

        return _text.Ahead(1) switch
        {
            [] => null,
            ['<'] => '<',
            _ => throw Stuck(
                _text.Line,
                "There is text outside its root element. A feed must be XML, plain or packed with gzip."
            ),
        };
    }

    private FeedRecord? ReadReference()
    {
        var ahead = _text.Ahead(FeedText.LookAhead);
        var reference = ahead[..(ahead.IndexOf(';') + 1)].ToString();
        _text.Pass(1);
        return _includes.Contains(reference)
            ? new(
                new(_text.Line, ++_count),
                _prologue,
                "",
                $"The entity {reference} may stand for records, and is not expanded."
            )
            : null;
    }

    private FeedRecord? ReadMarkup()
    {
        var line = _text.Line;
        _text.StartKeeping();
        var (kind, name) = Scan();
        switch (kind)
        {
            case MarkupKind.StartTag or MarkupKind.EmptyTag:
                return ReadElement(name, line, isEmpty: kind == MarkupKind.EmptyTag);
            case MarkupKind.EndTag:
                if (!_open.TryPop(out var last))
                {
                    throw Stuck(line, $"</{name}> ends no element.");
                }

                if (last.Name != name)
                {
                    throw Stuck(line, $"</{name}> does not end <{last.Name}> of line {last.Line}.");
                }

                break;
            case MarkupKind.Doctype when _open.Count == 0:
                _prologue = FeedContext.None with
                {
                    Doctype = _text.Kept ?? throw Stuck(line, $"Its DOCTYPE starts there. {TooLong}"),
                };
                _includes = FeedContext.IncludesOf(_prologue.Doctype);
                break;
            case MarkupKind.Unfinished:
                throw Stuck(line, "It ends inside the markup that starts there.");
        }

        return null;
    }

    private FeedRecord? ReadElement(string name, long line, bool isEmpty)
    {
        var (around, state) = _open.TryPeek(out var parent)
            ? (parent.Context, parent.State)
            : (_prologue, RecordPath.Start);
        var tag = _text.Kept ?? "";
        var inside = around.WithPrefixesOf(tag);
        state = _path.Enter(state, name, inside.Prefixes);
        if (_path.IsRecord(state))
        {
            var place = new RecordPlace(line, ++_count);
            if (!isEmpty)
            {
                PassContent(name, line);
            }

            return _text.Kept is { } xml ? new(place, around, xml) : new(place, around, "", TooLong);
        }

        _text.StopKeeping();
        if (isEmpty)
        {
            return null;
        }

        if (state == 0)
        {
            PassContent(name, line);
        }
        else if (_open.Count < _limits.MaxXmlDepth)
        {
            _open.Push(new Ancestor(name, line, state, inside.Inside(name, tag)));
        }
        else
        {
            throw Stuck(
                line,
                $"Elements are nested more than {_open.Count} deep. Raise Pipelines:MaxXmlDepth to allow more."
            );
        }

        return null;
    }

    // Only tags of the element's own name decide where it ends, so that no error inside it can hide its end.
    private void PassContent(string name, long line)
    {
        for (var (ownDepth, depth) = (1L, 1L); ownDepth > 0; )
        {
            if (_text.PassTo(Markup) is null)
            {
                throw Stuck(line, $"The <{name}> that starts there has no end.");
            }

            var tag = Scan();
            var step = tag.Kind switch
            {
                MarkupKind.StartTag => 1,
                MarkupKind.EndTag => -1,
                _ => 0,
            };
            depth += step;
            if (tag.Name == name)
            {
                ownDepth += step;
            }
            else if (step < 0 && depth == 0 && IsAtEndOf(name))
            {
                return; // Its end tag is misspelt.
            }
        }
    }

    // Another of its kind comes next, or its parent's end.
    private bool IsAtEndOf(string name) =>
        IsNext($"<{name}") || (_open.TryPeek(out var parent) && IsNext($"</{parent.Name}"));

    private bool IsNext(string tag) =>
        _text.Ahead(FeedText.LookAhead).TrimStart() is var ahead
        && ahead.StartsWith(tag, StringComparison.Ordinal)
        && ahead[tag.Length..] is [' ' or '\t' or '\n' or '/' or '>', ..];

    private (MarkupKind Kind, string Name) Scan()
    {
        var markup = _scanner.Read();
        if (_count == 0)
        {
            _census.Note(markup.Kind, markup.Name);
        }

        return markup;
    }

    private sealed record Ancestor(string Name, long Line, ulong State, FeedContext Context);
}
