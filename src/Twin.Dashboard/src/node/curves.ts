import type { Flows, Forecast, ObservationPoint } from "../api/types";
import type { Curve } from "./TimeChart";

export type Quantity = keyof Flows;

export function byTime<T extends { time: string }>(points: T[] | undefined, value: (point: T) => number | null | undefined): Curve["values"] {
  return new Map(points?.map((point) => [Date.parse(point.time), value(point) ?? null]));
}

/** Measured values, with those that rest on modelled generation or a repair, or leave out a child, drawn apart, and both forecasts. */
export function nodeCurves(quantity: Quantity, isGenerator: boolean, observed: ObservationPoint[] = [], original?: Forecast, optimised?: Forecast): Curve[] {
  const doubts = ["partial", "repaired", ...(quantity === "netMw" ? [] : ["partial-generation", "provisional"]), ...(isGenerator ? ["estimated"] : [])];
  const isFirm = (point: ObservationPoint | undefined): boolean => !point?.flags.some((flag) => doubts.includes(flag));
  const band = "rgba(47, 116, 181, 0.18)";
  const quantile = (key: string, sign: number): Curve["values"] => byTime(optimised?.points, (point) => sign * (point.quantiles[key] ?? NaN));
  const [upper, lower] = isGenerator ? [quantile("q05", -1), quantile("q95", -1)] : [quantile("q95", 1), quantile("q05", 1)];

  // The doubtful curve also takes the firm point on each side, so that the two join up.
  const doubtful = observed.filter((point, index) => !isFirm(point) || !isFirm(observed[index - 1]) || !isFirm(observed[index + 1]));
  return [
    { label: "Measured", colour: "#17202a", values: byTime(observed.filter(isFirm), (point) => point[quantity]) },
    { label: "Partly modelled", colour: "#7b8794", dash: [2, 3], values: byTime(doubtful, (point) => point[quantity]) },
    { label: "Optimised", colour: "#2166ac", width: 2, values: byTime(optimised?.points, (point) => point[quantity]) },
    { label: "Original", colour: "#e08214", dash: [6, 3], values: byTime(original?.points, (point) => point[quantity]) },
    ...(quantity === "netMw" || isGenerator
      ? [{ label: "95%", colour: band, shadeToNext: true, values: upper }, { label: "5%", colour: band, values: lower }]
      : []),
  ];
}
