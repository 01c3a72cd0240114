using System.Text;
using static Twin.Formats.HtmlReport;

namespace Twin.Formats;

/// <summary>A line, or with <paramref name="Lower"/> the band between two. A missing value leaves a gap.</summary>
/// <param name="Label">Empty keeps it out of the key.</param>
internal sealed record ChartCurve(string Label, string Colour, IReadOnlyList<double> X, IReadOnlyList<double> Y, IReadOnlyList<double>? Lower = null);

/// <summary>Curves on linear axes, drawn as SVG.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<ChartCurve> Curves)
{
    /// <summary>Colours that readers with any common kind of colour blindness can tell apart.</summary>
    public const string Ink = "#17202a", Blue = "#2166ac", Orange = "#e08214", Green = "#009e73", Purple = "#cc79a7", Sky = "#56b4e9", Pale = "#c9dcee";

    private const int Height = 240, Left = 70, Right = 24, Top = 8, Bottom = 38;

    /// <summary>Null takes round numbers.</summary>
    public IReadOnlyList<(double At, string Text)>? XTicks { get; init; }

    public bool FromZero { get; init; }

    /// <summary>For a chart that has a row to itself.</summary>
    public bool IsWide { get; init; }

    private int Width => IsWide ? 1060 : 520;

    public string ToHtml()
    {
        (double x0, double x1) = Extent(Curves.SelectMany(curve => curve.X));
        double[] yTicks = RoundTicks(Extent(Curves.SelectMany(curve => curve.Y.Concat(curve.Lower ?? [])).Concat(FromZero ? [0] : [])));
        double X(double x) => double.Lerp(Left, Width - Right, (x - x0) / (x1 - x0));
        double Y(double y) => double.Lerp(Height - Bottom, Top, (y - yTicks[0]) / (yTicks[^1] - yTicks[0]));
        var svg = new StringBuilder($"<figure><figcaption>{Escape(Title)}</figcaption><svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"{Escape(Title)}\" fill=\"#55606c\">");
        void Text(double x, double y, string anchor, string text, string more = "") => svg.Append(null, $"<text x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\"{more}>{Escape(text)}</text>");
        foreach (double y in yTicks)
        {
            svg.Append(null, $"<path d=\"M{Left} {Y(y):0.#}H{Width - Right}\" stroke=\"{(y == 0 ? "#9aa5b1" : "#e8ebee")}\"/>");
            Text(Left - 6, Y(y) + 4, "end", Number(y));
        }

        foreach ((double x, string text) in (XTicks ?? [.. RoundTicks((x0, x1)).Select(x => (x, Number(x)))]).Where(tick => tick.At >= x0 && tick.At <= x1))
        {
            svg.Append(null, $"<path d=\"M{X(x):0.#} {Height - Bottom}v4\" stroke=\"#9aa5b1\"/>");
            Text(X(x), Height - Bottom + 16, "middle", text);
        }

        Text((Left + Width - Right) / 2, Height - 4, "middle", XLabel);
        Text((Bottom - Top - Height) / 2, 11, "middle", YLabel, " transform=\"rotate(-90)\"");
        foreach (ChartCurve curve in Curves)
        {
            string Points(IEnumerable<int> run, IReadOnlyList<double> ys) => string.Join(' ', run.Select(i => $"{X(curve.X[i]):0.#},{Y(ys[i]):0.#}"));
            string path = string.Concat(Runs(curve).Select(run => curve.Lower is null ? $"M{Points(run, curve.Y)}h0" : $"M{Points(run, curve.Y)} {Points(run.Reverse(), curve.Lower)}Z"));
            string paint = curve.Lower is null ? $"fill=\"none\" stroke=\"{curve.Colour}\" stroke-width=\"1.6\" stroke-linecap=\"round\" stroke-linejoin=\"round\"" : $"fill=\"{curve.Colour}\"";
            svg.Append(null, $"<path d=\"{path}\" {paint}/>");
        }

        IEnumerable<string> key = Curves.Where(curve => curve.Label.Length > 0).Select(curve => $"<span><i style=\"background:{curve.Colour}\"></i>{Escape(curve.Label)}</span> ");
        return $"{svg}</svg><div class=\"key\">{string.Concat(key)}</div></figure>";
    }

    private static string Number(double value) => (value + 0).ToString("#,0.######", null);

    private static IEnumerable<IEnumerable<int>> Runs(ChartCurve curve) => Enumerable.Range(0, curve.X.Count)
        .Where(i => double.IsFinite(curve.Y[i] + (curve.Lower?[i] ?? 0))).Index().GroupBy(point => point.Item - point.Index, point => point.Item);

    /// <summary>Never of no length.</summary>
    private static (double Low, double High) Extent(IEnumerable<double> values)
    {
        double[] known = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        (double low, double high) = (known.Min(), known.Max());
        return (low, high - low > 1e-9 * Math.Max(1, Math.Abs(low)) ? high : low + 1);
    }

    /// <summary>Multiples of 1, 2 or 5 that enclose the extent.</summary>
    private static double[] RoundTicks((double Low, double High) extent)
    {
        double rough = (extent.High - extent.Low) / 6, power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = power * ((double[])[1, 2, 5, 10]).First(multiple => multiple * power >= rough * (1 - 1e-9)), first = Math.Floor(extent.Low / step);
        return [.. Enumerable.Range(0, (int)(Math.Ceiling(extent.High / step) - first) + 1).Select(i => (first + i) * step)];
    }
}
