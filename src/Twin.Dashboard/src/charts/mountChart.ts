import type { RefObject } from "react";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { paint } from "../theme";

export const axisStyle = { stroke: (): string => paint("var(--quiet)"), grid: { stroke: (): string => paint("var(--grid)"), width: 1 }, ticks: { show: false } };

/** Puts an empty chart in the element and keeps it the element's size. Returns what takes it away again. */
export function mountChart(element: HTMLElement | null, options: uPlot.Options, plot: RefObject<uPlot | null>): (() => void) | undefined {
  if (!element) return undefined;
  const chart = (plot.current = new uPlot(options, [[], ...options.series.slice(1).map(() => [])], element));
  const legend = element.querySelector(".u-legend");
  const resize = new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height: Math.max(80, element.clientHeight - (legend?.clientHeight ?? 0)) }));
  resize.observe(element);
  if (legend) resize.observe(legend);
  return () => {
    resize.disconnect();
    chart.destroy();
  };
}
