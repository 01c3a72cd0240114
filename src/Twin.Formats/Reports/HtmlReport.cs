using System.Net;

namespace Twin.Formats;

/// <summary>A cell of a report's table. Numbers are set to the right.</summary>
/// <param name="Anchor">The section of the report to which it links.</param>
internal readonly record struct ReportCell(string Text, bool IsNumber = false, string? Anchor = null)
{
    public static implicit operator ReportCell(string text) => new(text);

    /// <summary>A missing value is a dash.</summary>
    public static ReportCell Of(double value, int decimals) => new(double.IsFinite(value) ? (Math.Round(value, decimals) + 0).ToString($"N{decimals}", null) : "–", IsNumber: true);
}

/// <summary>Writes a page that needs no other file and runs no script. Every string that it is given stays text.</summary>
internal sealed class HtmlReport
{
    private const string Style = """
        body{font:14px/1.45 system-ui,sans-serif;color:#17202a;background:#fff;max-width:1080px;margin:24px auto;padding:0 16px}
        h1{font-size:24px;margin-bottom:4px}h2{font-size:18px;margin:28px 0 6px}p{margin:6px 0;color:#3b4651}a{color:#2166ac}
        .table{overflow-x:auto}table{border-collapse:collapse;width:100%;margin:10px 0}th{color:#55606c;text-align:left}th,td{padding:3px 10px;border-bottom:1px solid #d9dee3}
        .n{text-align:right;font-variant-numeric:tabular-nums;white-space:nowrap}th.n{white-space:normal}
        .charts{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(440px,100%),1fr));gap:8px 20px}figure{margin:8px 0}figcaption{font-weight:600}
        svg{width:100%;height:auto;font-size:11px}.key{font-size:12px}.key span{margin-right:12px;white-space:nowrap}.key i{display:inline-block;width:14px;height:8px;margin-right:4px}
        details{border-top:1px solid #d9dee3;padding:8px 0}summary{cursor:pointer;font-size:16px;font-weight:600}
        """;

    private readonly TextWriter output;

    private HtmlReport(TextWriter output) => this.output = output;

    public static void Write(TextWriter output, string title, Action<HtmlReport> body)
    {
        output.WriteLine("""<!doctype html><html lang="en-GB"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">""");
        output.WriteLine("""<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">""");
        output.WriteLine($"<title>{Escape(title)}</title><style>{Style}</style></head><body><h1>{Escape(title)}</h1>");
        body(new HtmlReport(output));
        output.WriteLine("</body></html>");
    }

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public void Heading(string text) => output.WriteLine($"<h2>{Escape(text)}</h2>");

    public void Paragraph(string text) => output.WriteLine($"<p>{Escape(text)}</p>");

    /// <summary>A part that folds away. A link to its anchor opens it.</summary>
    public void Section(string title, string anchor, bool open, Action body)
    {
        output.WriteLine($"<details{(open ? " open" : "")}><summary>{Escape(title)}</summary><div id=\"{Escape(anchor)}\" style=\"scroll-margin-top:48px\">");
        body();
        output.WriteLine("</div></details>");
    }

    public void Table(IReadOnlyList<string> headings, IEnumerable<ReportCell[]> rows)
    {
        ReportCell[][] all = [.. rows];
        static string Class(bool isNumber) => isNumber ? " class=\"n\"" : "";
        static string Content(ReportCell cell) => cell.Anchor is null ? Escape(cell.Text) : $"<a href=\"#{Escape(cell.Anchor)}\">{Escape(cell.Text)}</a>";
        output.WriteLine($"<div class=\"table\"><table><tr>{string.Concat(headings.Select((text, i) => $"<th{Class(all.Length > 0 && all[0][i].IsNumber)}>{Escape(text)}</th>"))}</tr>");
        foreach (ReportCell[] row in all)
        {
            output.WriteLine($"<tr>{string.Concat(row.Select(cell => $"<td{Class(cell.IsNumber)}>{Content(cell)}</td>"))}</tr>");
        }

        output.WriteLine("</table></div>");
    }

    public void Waterfalls(IEnumerable<Waterfall> waterfalls) => SideBySide(waterfalls.Select(waterfall => waterfall.ToHtml()));

    public void Charts(params IEnumerable<Chart> charts) => SideBySide(charts.Select(chart => chart.ToHtml()));

    /// <summary>As far as they fit.</summary>
    private void SideBySide(IEnumerable<string> figures) => output.WriteLine($"<div class=\"charts\">{string.Concat(figures)}</div>");
}
