using System.Text;
using static IngestProxy.Benchmarks.Documents.Prose;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>An article as a site serves it, amid styles, scripts, menus and a footer.</summary>
internal static class WebPage
{
    public static byte[] Write(Prose prose, int sections)
    {
        string Link(string text) =>
            $"""<a class="link link--{prose.Noun()}" href="/{prose.Noun()}?id={prose.Hex()}&amp;from=menu">{text}</a>""";
        string Menu(int items) =>
            "<ul class=\"menu\">\n"
            + $"{Repeat(items, _ => $"    <li class=\"menu__item\">{Link(prose.Heading())}</li>\n")}  </ul>";
        string Rule(int _) =>
            $".{prose.Noun()}__{prose.Noun()}{{margin:{prose.Between(0, 32)}px "
            + $"auto;color:#{prose.Hex()[2..]};display:flex}}";
        string Function(int id) =>
            $$"""function f{{id}}(e,t){for(var n=0;n<e.length;n++)t.{{prose.Noun()}}&&e[n].add("{{prose.Hex()}}")}""";
        string Paragraph(int _) =>
            $"  <p>{prose.Paragraph()} {Link(prose.Noun())} &ndash; <em>{prose.Sentence()}</em></p>\n";
        string Row(int _) =>
            $"    <tr><td>{prose.Person()}</td><td>{prose.Noun()}</td><td "
            + $"class=\"number\">{prose.Amount()}</td></tr>\n";
        string Section(int number) =>
            $"""
                <section id="part-{number}"><div class="row"><div class="column column--wide">
                  <h2>{prose.Heading()}</h2>
                {Repeat(prose.Between(2, 5), Paragraph)}
                  {(
                    number % 3 == 0
                        ? $"<table>\n{Repeat(8, Row)}</table>"
                        : $"<img src=\"/{prose.Hex()}.jpg\" alt=\"{prose.Heading()}\">"
                )}
                </div></div></section>

                """;

        return Encoding.UTF8.GetBytes(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
              <meta charset="utf-8">
              <title>{prose.Heading()}</title>
              <meta name="viewport" content="width=device-width, initial-scale=1">
              <meta name="author" content="{prose.Person()}">
              <meta name="description" content="{prose.Sentence()}">
              <link rel="stylesheet" href="/assets/{prose.Hex()}.css">
              <style>{Repeat(prose.Between(60, 250), Rule)}</style>
              <script>{Repeat(prose.Between(60, 300), Function)}</script>
            </head>
            <body>
            <header><nav aria-label="Main">{Repeat(5, _ => Menu(prose.Between(6, 14)))}</nav></header>
            <main><article><h1>{prose.Heading()}</h1>
            {Repeat(sections, Section)}</article><aside>{Menu(10)}</aside></main>
            <footer>{Menu(20)}<p>&copy; {prose.Name()}</p></footer>
            <script>{Repeat(prose.Between(20, 80), Function)}</script>
            </body>
            </html>
            """
        );
    }
}
