using AngleSharp.Html.Parser.Tokens.Struct;

namespace IngestProxy.Extraction.Markup;

/// <summary>Takes the tokens of markup that need not be well formed.</summary>
internal interface ITagSoupHandler
{
    /// <summary>Whether the content of an element is code, which is neither markup nor text.</summary>
    bool IsCode(ReadOnlySpan<char> name);

    void Handle(ref StructHtmlToken token);
}
