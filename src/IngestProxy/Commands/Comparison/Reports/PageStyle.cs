namespace IngestProxy.Commands.Comparison.Reports;

/// <summary>The page's style sheet. Its colours can be told apart without red or green.</summary>
internal static class PageStyle
{
    public const string Css = """
        :root {
          color-scheme: light dark;
          --page: #f6f7f9; --card: #fff; --text: #1b2129; --quiet: #59636f; --line: #dde1e6;
          --same: #86b9ad; --gained: #2563c9; --weak: #c8500a; --failed: #68707b; --cluster: #a3abb6; --proxy: #6d4fc7;
          --lost-tint: #fdeee3; --gained-tint: #e6eefc;
        }
        @media (prefers-color-scheme: dark) {
          :root {
            --page: #11151a; --card: #1a2027; --text: #e6eaef; --quiet: #9ba6b2; --line: #2f3843;
            --same: #3f7f71; --gained: #74a7ff; --weak: #ff9550; --failed: #aab2bd; --cluster: #66717f;
            --proxy: #ab94f5;
            --lost-tint: #3a2618; --gained-tint: #1c2c47;
          }
        }
        * { box-sizing: border-box; margin: 0; padding: 0; }
        body {
          background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif;
          overflow-wrap: anywhere;
        }
        main {
          display: grid; grid-template-columns: minmax(0, 1fr); gap: 20px; max-width: 1120px; margin: auto;
          padding: 32px 16px;
        }
        h1 { font-size: clamp(24px, 5vw, 34px); line-height: 1.2; margin: 4px 0 8px; }
        h2 { font-size: 17px; }
        h2 small { font-weight: normal; margin-left: 6px; }
        small, header p, li p { color: var(--quiet); }
        small { font-size: 13px; }
        .path { color: var(--text); font: 13.5px/1.5 ui-monospace, monospace; white-space: pre-wrap; }
        header .note {
          color: var(--text); background: var(--lost-tint); border-radius: 6px; margin-top: 12px; padding: 8px 12px;
        }
        section, figure, .tiles div {
          background: var(--card); border: 1px solid var(--line); border-radius: 8px; padding: 14px 16px;
        }

        svg { display: block; width: 100%; height: 16px; border-radius: 3px; }
        rect { fill: var(--colour); }
        .same { --colour: var(--same); }
        .gained { --colour: var(--gained); --tint: var(--gained-tint); }
        .weak, .missing { --colour: var(--weak); --tint: var(--lost-tint); }
        .failed { --colour: var(--failed); }
        .shared { --colour: var(--line); }
        .cluster { --colour: var(--cluster); }
        .proxy { --colour: var(--proxy); }
        .key { white-space: nowrap; }
        .key::before {
          content: ""; display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 2px;
          background: var(--colour);
          print-color-adjust: exact;
        }
        .overview svg { height: 26px; border-radius: 6px; }

        .tiles { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 12px; }
        .tiles b { display: block; font-size: 26px; line-height: 1.3; }
        .tiles small { display: block; line-height: 1.35; }
        .charts { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 12px; }
        figcaption {
          display: flex; flex-wrap: wrap; justify-content: space-between; align-items: baseline; gap: 0 16px;
        }
        figcaption p { display: flex; gap: 12px; color: var(--quiet); font-size: 13px; }
        .bars {
          display: grid; grid-template-columns: fit-content(28%) 1fr auto; align-items: center; gap: 6px 10px;
          margin: 12px 0 8px;
        }
        .bars span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font-size: 14px; }
        .bars small { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }

        .scroll { overflow: auto; margin-top: 8px; }
        table {
          width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums;
          white-space: nowrap;
        }
        th, td { padding: 3px 0 3px 16px; border-top: 1px solid var(--line); text-align: right; font-weight: normal; }
        th:first-child { position: sticky; left: 0; padding: 3px 8px 3px 0; background: var(--card); text-align: left; }
        thead th { border: 0; color: var(--quiet); font-size: 13px; }
        tbody tr:last-child > * { font-weight: 600; }
        .none { color: var(--quiet); }

        ul { list-style: none; }
        h2 + ul { margin-top: 8px; }
        li { padding: 9px 0; border-top: 1px solid var(--line); font-size: 14px; overflow: hidden; }
        .file { display: grid; grid-template-columns: minmax(0, 1fr) auto 140px; align-items: center; gap: 2px 14px; }
        .file .path, li > .path { font-weight: 600; text-align: left; }
        .file svg { height: 8px; }
        .words { margin-top: 3px; line-height: 1.8; }
        .words b { color: var(--colour); font-weight: 600; margin-right: 4px; }
        .words span {
          display: inline-block; padding: 0 6px; border-radius: 4px; background: var(--tint); color: var(--text);
          line-height: 1.5;
        }
        .sides { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 4px 12px; margin-top: 6px; }
        blockquote { padding: 6px 10px; border-radius: 6px; background: var(--page); }
        mark { border-bottom: 2px solid var(--colour); background: var(--tint); color: inherit; }
        .known h2 { margin-bottom: 8px; }
        summary { padding: 9px 0; border-top: 1px solid var(--line); color: var(--gained); cursor: pointer; }

        @media (max-width: 820px) {
          .tiles { grid-template-columns: repeat(2, minmax(0, 1fr)); }
          .charts { grid-template-columns: minmax(0, 1fr); }
          .file { grid-template-columns: minmax(0, 1fr) 72px; }
          .file .path { grid-column: 1 / -1; }
          th:first-child { max-width: 110px; overflow: hidden; text-overflow: ellipsis; }
        }
        """;
}
