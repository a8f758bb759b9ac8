using System.Text.RegularExpressions;

namespace IngestProxy.Extraction.Detection;

/// <summary>
/// Tells the kinds of text apart. It sees decoded text, so neither charset nor line ends change its answer.
/// </summary>
internal static partial class TextTypes
{
    public const string Plain = "text/plain";
    public const string Calendar = "text/calendar";
    public const string OldCalendar = "text/x-vcalendar";
    public const string Card = "text/x-vcard";

    private static readonly (string Start, string Type)[] Starts =
    [
        ("{\\rtf", "application/rtf"),
        ("%!", "application/postscript"),
        ("<?php", "text/x-php"),
        ("<%@", "text/x-jsp"),
        ("WEBVTT", "text/vtt"),
        ("@echo off", "application/x-bat"),
        ("@ECHO OFF", "application/x-bat"),
        ("\\documentclass", "application/x-tex"),
        ("\\documentstyle", "application/x-tex"),
        ("\\input", "application/x-tex"),
        ("\\section", "application/x-tex"),
        ("\\chapter", "application/x-tex"),
        ("@article{", "application/x-bibtex-text-file"),
        ("@book{", "application/x-bibtex-text-file"),
        ("diff ", "text/x-diff"),
        ("Index: ", "text/x-diff"),
        ("#include ", "text/x-csrc"),
        ("#ifndef ", "text/x-chdr"),
        ("-----BEGIN CERTIFICATE-----", "application/x-x509-cert; format=pem"),
        ("-----BEGIN PKCS7", "application/pkcs7-signature"),
    ];

    /// <summary>Whether a type is read as plain text, unless it has a parser of its own.</summary>
    public static bool IsText(string type) =>
        type.StartsWith("text/", StringComparison.Ordinal)
        || type
            is "application/json"
                or "application/javascript"
                or "application/x-sh"
                or "application/x-bat"
                or "application/x-tex"
                or "application/x-bibtex-text-file"
                or "application/xml-dtd";

    /// <param name="head">The start of the text.</param>
    /// <param name="named">The kind of text that the file's name suggests.</param>
    public static string Detect(string head, string? named)
    {
        head = head.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').TrimStart();
        var namedXml = named is not null && MarkupTypes.IsXml(named);
        var type = MailType(head) ?? ByStart(head) ?? MarkupTypes.Detect(head, named);
        if (type is not null)
        {
            return type is MarkupTypes.Xml && namedXml ? named! : type;
        }

        if (RobotsAgent().IsMatch(head.AsSpan(0, Math.Min(head.Length, 1024))) && RobotsRule().IsMatch(head))
        {
            return "text/x-robots";
        }

        // Source code and notes may well quote a page, so their names win over any tags.
        if (named is not (null or MarkupTypes.Html) && !namedXml)
        {
            return named;
        }

        var fallback = named is MarkupTypes.Html ? named : Plain;
        return HtmlSigns.TypeOfPageAfterPreamble(head) ?? fallback;
    }

    private static string? ByStart(string head)
    {
        if (head.StartsWith("#!", StringComparison.Ordinal) && Interpreter().Match(head) is { Success: true } script)
        {
            return script.Groups[1].Success ? "text/x-" + script.Groups[1].Value : "application/x-sh";
        }

        if (head.StartsWith("BEGIN:VCARD", StringComparison.OrdinalIgnoreCase))
        {
            return Card;
        }

        if (head.StartsWith("BEGIN:VCALENDAR\nVERSION:1.0", StringComparison.OrdinalIgnoreCase))
        {
            return OldCalendar;
        }

        if (head.StartsWith("BEGIN:VCALENDAR", StringComparison.OrdinalIgnoreCase))
        {
            return Calendar;
        }

        return Array.Find(Starts, row => head.StartsWith(row.Start, StringComparison.Ordinal)).Type;
    }

    private static string? MailType(string head)
    {
        if (head.StartsWith("From ", StringComparison.Ordinal))
        {
            return SecondLineIsHeader() ? "application/mbox" : null;
        }

        if (ByteCountLine().IsMatch(head))
        {
            return SecondLineIsHeader() ? "message/x-emlx" : null;
        }

        if (!AnyHeader().IsMatch(head))
        {
            return null;
        }

        var emptyLine = head.IndexOf("\n\n", StringComparison.Ordinal);
        var headers = emptyLine < 0 ? head : head[..emptyLine];
        if (NewsHeader().IsMatch(headers) && LaterMailHeader().IsMatch(headers))
        {
            return "message/news";
        }

        if (SavedPage().IsMatch(headers))
        {
            return "multipart/related";
        }

        var isMail =
            headers.Contains("Message-ID:", StringComparison.OrdinalIgnoreCase)
            || (FirstMailHeader().IsMatch(headers) && LaterMailHeader().IsMatch(headers));
        return isMail ? "message/rfc822" : null;

        bool SecondLineIsHeader() =>
            AnyHeader().IsMatch(head.AsSpan(head.IndexOf('\n') + 1)) && LaterMailHeader().IsMatch(head);
    }

    [GeneratedRegex(@"\A[A-Za-z][\w-]*:")]
    private static partial Regex AnyHeader();

    [GeneratedRegex(@"\A[0-9]{2,9} *\n")]
    private static partial Regex ByteCountLine();

    [GeneratedRegex(@"\A(?:Path|Xref):")]
    private static partial Regex NewsHeader();

    [GeneratedRegex(
        """\AFrom: ["<]Saved by |\AMIME-Version: 1\.0\n(?:.*\n){0,4}Content-Type: multipart/related""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SavedPage();

    [GeneratedRegex(
        @"\A(?:(?:Date|Delivered-To|From|To|Subject|MIME-Version|Received|Relay-Version|Return-Path|Sent|Status"
            + "|User-Agent):|(?:X|DKIM|ARC)-)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex FirstMailHeader();

    [GeneratedRegex(
        @"\n(?:Date|Delivered-To|From|To|Subject|MIME-Version|Received|Return-Path|Sent|X-Mailer):",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LaterMailHeader();

    [GeneratedRegex(@"\A#![ \t]?/(?:.*?\b(perl|python|awk))?")]
    private static partial Regex Interpreter();

    [GeneratedRegex("^user-agent:", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex RobotsAgent();

    [GeneratedRegex("^(?:allow|disallow|sitemap):", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex RobotsRule();
}
