import { useEffect, useEffectEvent, useRef, type JSX } from "react";
import uPlot from "uplot";
import { halfHourMs, localTime, mw } from "../format";
import { paint, useTheme } from "../theme";
import { axisStyle, mountChart } from "./mountChart";

export interface Curve {
  label: string;
  colour: string;
  /** By the start of each half-hour, in milliseconds. */
  values: Map<number, number | null>;
  /** MW unless given. */
  unit?: string;
  width?: number;
  dash?: number[];
  /** Shades from this curve down to the next, and draws neither as a line. */
  shadeToNext?: boolean;
  /** Marks each value, for a curve of scattered points. */
  dots?: boolean;
}

interface Props {
  label: string;
  curves: Curve[];
  from: number;
  to: number;
  now?: number;
  /** Drawn as lines across the chart where they fall within it. */
  limits?: number[];
  timeZone: string;
  /** For a typical day, which has no date. */
  timeOfDayOnly?: boolean;
  /** The least and most MW shown, for charts that are to be compared. */
  span?: [number, number];
}

/** Half-hourly curves in MW against local time. A click on the legend hides a curve and a drag zooms. */
export function TimeChart({ label, curves, from, to, now, limits = [], timeZone, timeOfDayOnly = false, span }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const drawMarks = useEffectEvent((chart: uPlot) => {
    const { ctx, bbox } = chart;
    ctx.save();
    ctx.font = `${11 * devicePixelRatio}px system-ui, sans-serif`;
    ctx.textAlign = "left";
    ctx.textBaseline = "top";
    const x = now === undefined ? -1 : chart.valToPos(now, "x", true);
    if (x >= bbox.left && x <= bbox.left + bbox.width) {
      ctx.fillStyle = axisStyle.stroke();
      ctx.fillRect(x, bbox.top, 1, bbox.height);
      ctx.fillText("now", x + 4, bbox.top + 2);
    }
    for (const y of limits.map((limit) => chart.valToPos(limit, "y", true)).filter((at) => at >= bbox.top && at <= bbox.top + bbox.height)) {
      ctx.fillStyle = paint("var(--bad)");
      ctx.fillRect(bbox.left, y, bbox.width, 1);
      ctx.fillText("rating", bbox.left + 4, y + 3);
    }
    ctx.restore();
  });
  const currentOptions = useEffectEvent(() => ({ ...options(curves, timeZone, timeOfDayOnly, drawMarks), ...(span && { scales: { y: { range: span } } }) }));
  const shape = `${useTheme()[0]} ${timeZone} ${String(span)} ${curves.map((curve) => curve.label).join()}`;

  useEffect(() => mountChart(frame.current, currentOptions(), plot), [shape]);

  const shownSpan = useRef(0);
  useEffect(() => {
    const chart = plot.current;
    if (!chart) return;
    const times = Array.from({ length: (to - from) / halfHourMs }, (_, index) => from + index * halfHourMs);
    const { min, max } = chart.scales.x ?? {};
    const zoomed = shownSpan.current === to - from && min != null && max != null && max - min < to - from - halfHourMs && min >= from && max <= to;
    shownSpan.current = to - from;
    chart.setData([times, ...curves.map((curve) => times.map((time) => curve.values.get(time) ?? null))]);
    if (zoomed) chart.setScale("x", { min, max });
  }, [curves, from, to, shape]);

  return <div ref={frame} className="chart" role="img" aria-label={label} />;
}

function options(curves: Curve[], timeZone: string, timeOfDayOnly: boolean, draw: (chart: uPlot) => void): uPlot.Options {
  const day = new Intl.DateTimeFormat("en-GB", { timeZone, weekday: "short", day: "numeric", month: "short" });
  const clock = new Intl.DateTimeFormat("en-GB", { timeZone, hour: "2-digit", minute: "2-digit" });
  const isEdge = (index: number): boolean => curves[index]?.shadeToNext ?? curves[index - 1]?.shadeToNext ?? false;
  return {
    width: 600,
    height: 200,
    ms: 1,
    padding: [8, 34, 0, 0],
    tzDate: (time) => uPlot.tzDate(new Date(time), timeZone),
    hooks: { draw: [draw] },
    axes: [
      { ...axisStyle, size: 22, space: 80, values: (_, times) => times.map((time) => (clock.format(time) === "00:00" && !timeOfDayOnly ? day.format(time) : clock.format(time))) },
      { ...axisStyle, size: 56, label: [...new Set(curves.map((curve) => curve.unit ?? "MW"))].join(", "), labelSize: 16 },
    ],
    bands: curves.flatMap((curve, index) => (curve.shadeToNext ? [{ series: [index + 1, index + 2] as [number, number], fill: curve.colour }] : [])),
    series: [
      { label: "Local time", value: (_, time: number | null) => (time === null ? "–" : timeOfDayOnly ? clock.format(time) : localTime(time, timeZone)) },
      ...curves.map((curve, index): uPlot.Series => ({
        label: curve.label,
        stroke: paint(curve.colour),
        width: isEdge(index) ? 0.5 : (curve.width ?? 1.5),
        dash: curve.dash,
        ...(curve.dots && { paths: () => null }),
        points: curve.dots ? { show: true, size: 5, fill: paint(curve.colour) } : { show: false },
        value: (_, value: number | null) => mw(value, curve.unit),
      })),
    ],
  };
}
