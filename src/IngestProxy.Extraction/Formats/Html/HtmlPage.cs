using System.Text;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens.Struct;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Html;

/// <summary>
/// Turns a page's tokens into text, with Tika's white space: a line feed after a block, a tab before a cell or an item.
/// Where that would join two words that a browser shows apart, as before a block or around HTML 5's sections, there is
/// a line feed too.
/// </summary>
/// <param name="context">That of the page.</param>
/// <param name="sink">Where to write.</param>
internal sealed class HtmlPage(ExtractionContext context, TextSink sink) : ITagSoupHandler
{
    private readonly ProseWriter _writer = new(sink);
    private readonly HtmlStructure? _structure = sink.WantsStructure ? new(sink) : null;
    private readonly HtmlMetaFields _meta = new(context.Metadata.All);
    private readonly HtmlAsides _asides = new(sink, context.Request.MaxChars);
    private readonly HtmlSymbols _symbols = new();
    private StringBuilder? _title;
    private bool _inBody;
    private bool _keepsWhiteSpace;

    private enum Role
    {
        Inline,
        Head,

        /// <summary>Ends with a line feed.</summary>
        Block,

        /// <summary>A block that holds only other elements.</summary>
        Container,

        /// <summary>Starts with a tab and ends with a line feed.</summary>
        Item,

        /// <summary>Starts with a tab.</summary>
        Cell,

        /// <summary>Has no end tag, and is a line feed.</summary>
        Break,

        /// <summary>Only keeps words apart.</summary>
        Box,
    }

    public bool IsCode(ReadOnlySpan<char> name) => name is "script" or "style";

    public void Handle(ref StructHtmlToken token)
    {
        if (token.Type is HtmlTokenType.Character)
        {
            Characters(token.Data.Memory.Span);
        }
        else if (token.Type is HtmlTokenType.StartTag)
        {
            Start(ref token);
        }
        else if (token.Type is HtmlTokenType.EndTag)
        {
            End(token.Name.Memory.Span);
        }
    }

    public void Finish()
    {
        EndTitle();
        EndInlineElements();
        _structure?.Finish();
        _meta.WriteTo(context.Metadata);
    }

    // csharpier-ignore
    private static Role RoleOf(ReadOnlySpan<char> name) =>
        name switch
        {
            "html" or "head" or "title" or "meta" or "link" or "base" or "script" or "style" => Role.Head,
            "p" or "div" or "h1" or "h2" or "h3" or "h4" or "h5" or "h6" or "pre" or "blockquote" or "address"
                or "fieldset" or "form" or "noscript" or "noframes" or "option" => Role.Block,
            "ul" or "ol" or "dl" or "menu" or "table" or "tr" or "select" => Role.Container,
            "li" or "dt" or "dd" => Role.Item,
            "td" or "th" => Role.Cell,
            "br" or "hr" => Role.Break,
            "article" or "aside" or "button" or "caption" or "center" or "details" or "dialog" or "figcaption"
                or "figure" or "footer" or "header" or "iframe" or "legend" or "main" or "nav" or "section" or "summary"
                or "textarea" or "text" => Role.Box,
            _ => Role.Inline,
        };

    private void Characters(ReadOnlySpan<char> text)
    {
        if (_title is not null)
        {
            _title.Append(text);
        }
        else if (_keepsWhiteSpace || text.ContainsAnyExcept(" \t\r\n"))
        {
            _inBody = _keepsWhiteSpace = true;
            text = _symbols.Map(text);
            if (!_asides.TryTake(text))
            {
                _writer.Write(text);
            }
        }
    }

    private void Start(ref StructHtmlToken token)
    {
        EndTitle();
        var name = token.Name.Memory.Span;
        var role = RoleOf(name);
        if (name is "title" && !token.IsSelfClosing)
        {
            _title = new StringBuilder();
        }

        if (name is "meta")
        {
            _meta.Add(ref token);
        }

        if (role is Role.Head)
        {
            return;
        }

        if (role is not Role.Inline)
        {
            EndInlineElements();
        }

        _structure?.Start(ref token);
        _asides.Start(name);
        _symbols.Start(ref token);

        // Elements that this reader does not know may stand in the head, and a title after them is still the page's.
        _inBody |= name is "body" or "svg";
        _keepsWhiteSpace = role is not Role.Container && name is not ("thead" or "tbody" or "tfoot");
        if (role is Role.Item or Role.Cell)
        {
            _writer.Indent();
        }
        else if (role is Role.Break || (_writer.IsInWord && role is not Role.Inline))
        {
            _writer.Write("\n");
        }

        if (name is "iframe")
        {
            WriteInlineFrame(ref token);
        }
    }

    // The attribute holds a whole page, which is shown in the frame.
    private void WriteInlineFrame(ref StructHtmlToken frame)
    {
        var page = frame.GetAttribute("srcdoc");
        if (page.Length == 0 || sink != context.Text)
        {
            return;
        }

        context.ExtractPiece(new DocumentInput(Encoding.UTF8.GetBytes($"<html>{page}")), type =>
            type is MarkupTypes.Html
        );
        context.Text.EndBlock();
    }

    private void End(ReadOnlySpan<char> name)
    {
        EndTitle();
        var role = RoleOf(name);
        if (role is not (Role.Inline or Role.Head))
        {
            EndInlineElements();
        }

        if (role is not Role.Head)
        {
            _structure?.End(name);
        }

        _asides.End(name);
        _symbols.End(name);
        if (role is Role.Block or Role.Container or Role.Item || (_writer.IsInWord && role is (Role.Box or Role.Break)))
        {
            _writer.Write("\n");
        }

        if (
            name is "body" or "html" or "tr" or "thead" or "tbody" or "tfoot" or "option"
            || role is Role.Item or Role.Cell
        )
        {
            _keepsWhiteSpace = false;
        }
        else if (role is not Role.Head)
        {
            _keepsWhiteSpace = _inBody;
        }
    }

    private void EndInlineElements()
    {
        _symbols.EndBlock();
        if (_asides.EndBlock())
        {
            _writer.MarkInWord();
        }
    }

    // A title in the body is a tooltip of a drawing.
    private void EndTitle()
    {
        if (_title is not null && !_inBody)
        {
            var title = _title.ToString().Trim();
            context.Metadata.Set(Field.Title, title);
            context.Metadata.All?.Add("title", title);
        }

        _title = null;
    }
}
