namespace IngestProxy.Extraction.Formats.Rtf;

// Where the characters of a group go.
internal ref partial struct RtfParser
{
    // The end of a cell is part of its table, and no change to the text removes it.
    private void EndLine(scoped ReadOnlySpan<char> word)
    {
        var isInText = word is not ("cell" or "nestcell");
        _fallbackLeft = 0;
        if (Writer != _body.Writer)
        {
            Writer?.Write('\n');
        }
        else if (isInText && _group.IsRemoved)
        {
            _body.StartRemovedText().Separate(' ');
        }
        else if (!(isInText && _group.IsDropCap))
        {
            EndLineOfBody(word);
        }
    }

    private readonly void EndLineOfBody(scoped ReadOnlySpan<char> word)
    {
        _body.EndLine();
        _structure?.EndLine(word);
    }

    private void WriteText(scoped ReadOnlySpan<byte> bytes)
    {
        var skipped = Math.Min(_fallbackLeft, bytes.Length);
        _fallbackLeft -= skipped;
        if (skipped == bytes.Length)
        {
            return;
        }

        bytes = bytes[skipped..];
        if (_group.Destination is RtfDestination.FontTable)
        {
            _fonts.AddToName(_group.Font, bytes);
        }
        else if (_group.Destination is RtfDestination.Body && _fonts.SymbolsOf(_group.Font) is { } symbols)
        {
            foreach (var code in bytes)
            {
                StartText()?.Write(symbols.Map((char)code));
            }
        }
        else
        {
            StartText()?.Write(bytes, _group is { IsInInfo: true, Font: null } ? _fonts.Document : _fonts[_group.Font]);
        }
    }

    private readonly RtfWriter? Writer =>
        _group.Destination switch
        {
            RtfDestination.Body when _needsText => _body.Writer,
            RtfDestination.FieldCode => _fieldCode,
            RtfDestination.Property => _info.Value,
            _ => null,
        };

    // Tika indents a list's item, and leaves out its label.
    private readonly RtfWriter? StartText()
    {
        var writer = Writer;
        if (writer != _body.Writer)
        {
            return writer;
        }

        if (_group.IsRemoved)
        {
            return _body.StartRemovedText();
        }

        _structure?.StartText();
        if (_group.IsListItem && writer.IsAtLineStart)
        {
            writer.Write('\t');
        }

        return writer;
    }

    private readonly void Separate(char separator) => Writer?.Separate(separator);
}
