import { useEffect, useEffectEvent, useRef, type JSX } from "react";
import uPlot from "uplot";
import { fixed } from "../format";
import { paint, useTheme } from "../theme";
import { axisStyle, mountChart } from "./mountChart";

export interface PointLine {
  label: string;
  colour: string;
  values: Map<number, number | null>;
  dash?: number[];
}

interface Props {
  label: string;
  lines: PointLine[];
  /** The whole numbers along the bottom, in order, and how each is written. */
  steps: number[];
  stepName: string;
  formatStep: (step: number) => string;
  unit: string;
}

/** A few marked values on each line, against whole steps such as days, on an axis that takes in zero. */
export function PointChart({ label, lines, steps, stepName, formatStep, unit }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const options = useEffectEvent((): uPlot.Options => ({
    width: 400,
    height: 200,
    padding: [8, 24, 0, 0],
    cursor: { drag: { x: false } },
    scales: { x: { time: false, range: ({ data: [shown] }) => [(shown[0] ?? 0) - 0.4, (shown[shown.length - 1] ?? 0) + 0.4] }, y: { range: (_, min, max) => uPlot.rangeNum(Math.min(0, min), Math.max(0, max), 0.1, true) } },
    axes: [
      { ...axisStyle, size: 30, space: 44, incrs: [1, 2, 7, 14, 28, 56, 112], values: (_, ticks) => ticks.map(formatStep) },
      { ...axisStyle, size: 48, label: unit, labelSize: 16 },
    ],
    series: [
      { label: stepName, value: (_, step: number | null) => (step === null ? "–" : formatStep(step)) },
      ...lines.map((line): uPlot.Series => ({
        label: line.label,
        stroke: paint(line.colour),
        width: 1.5,
        dash: line.dash,
        points: { show: (chart) => chart.data[0].length < 60, size: 5, fill: paint(line.colour) },
        value: (_, value: number | null) => fixed(value, 2),
      })),
    ],
  }));
  const shape = `${useTheme()[0]} ${unit} ${lines.map((line) => line.label).join()}`;

  useEffect(() => mountChart(frame.current, options(), plot), [shape]);
  useEffect(() => plot.current?.setData([steps, ...lines.map((line) => steps.map((step) => line.values.get(step) ?? null))]), [lines, steps, shape]);
  return <div ref={frame} className="chart" role="img" aria-label={label} />;
}
