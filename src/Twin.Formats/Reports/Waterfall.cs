using System.Text;
using static Twin.Formats.HtmlReport;

namespace Twin.Formats;

/// <summary>Steps that add up to a total, each a bar that starts where the last one ended, drawn as SVG.</summary>
internal sealed record Waterfall(string Title, IReadOnlyList<(string Label, double Step)> Steps, string TotalLabel, int Decimals)
{
    private const int Width = 520, RowHeight = 18, Left = 275, Right = 60;

    public string ToHtml()
    {
        double[] ends = [.. Steps.Select((_, i) => Steps.Take(i + 1).Sum(step => step.Step))];
        (double low, double high) = (Math.Min(0, ends.Min()), Math.Max(0, ends.Max()));
        double X(double value) => double.Lerp(Left, Width - Right, (value - low) / Math.Max(high - low, 1e-12));
        var svg = new StringBuilder($"<figure><figcaption>{Escape(Title)}</figcaption><svg viewBox=\"0 0 {Width} {(Steps.Count + 1) * RowHeight}\" role=\"img\" aria-label=\"{Escape(Title)}\">");
        foreach ((int row, (string label, double step)) in Steps.Append((TotalLabel, ends[^1])).Index())
        {
            (bool isWhole, double end, int top) = (row == 0 || row == Steps.Count, ends[Math.Min(row, ends.Length - 1)], row * RowHeight);
            svg.Append(null, $"<text x=\"{Left - 6}\" y=\"{top + 13}\" text-anchor=\"end\">{Escape(label)}</text>")
                .Append(null, $"<rect x=\"{X(Math.Min(end, end - step)):0.#}\" y=\"{top + 2}\" width=\"{Math.Max(1, Math.Abs(X(end) - X(end - step))):0.#}\" height=\"14\" fill=\"{(isWhole ? "#55606c" : step > 0 ? Chart.Orange : Chart.Blue)}\"/>")
                .Append(null, $"<text x=\"{Width}\" y=\"{top + 13}\" text-anchor=\"end\">{(!isWhole && Math.Round(step, Decimals) > 0 ? "+" : "")}{ReportCell.Of(step, Decimals).Text}</text>");
        }

        return $"{svg}</svg></figure>";
    }
}
