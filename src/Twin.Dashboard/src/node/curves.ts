import type { EnsemblePoint, ExplanationPoint, Flows, Forecast, ForecastPoint, ObservationPoint } from "../api/types";
import type { Curve } from "../charts/TimeChart";

export type Quantity = keyof Flows;

export const colours = { ink: "var(--ink)", limit: "var(--bad)", grey: "#7b8794", blue: "var(--accent)", green: "#009e73", orange: "#e08214", purple: "#cc79a7", sky: "#56b4e9", band: "#3d85c63a", innerBand: "#3d85c640" };

export function byTime<T extends { time: string }>(points: T[] | undefined, value: (point: T) => number | null | undefined): Curve["values"] {
  return new Map(points?.map((point) => [Date.parse(point.time), value(point) ?? null]));
}

function band(upperLabel: string, lowerLabel: string, colour: string, upper: Curve["values"], lower: Curve["values"]): Curve[] {
  return [{ label: upperLabel, colour, shadeToNext: true, values: upper }, { label: lowerLabel, colour, values: lower }];
}

/** Measured values, with those that rest on modelled generation or a repair, or leave out a child, drawn apart. */
export function measuredCurves(quantity: Quantity, isGenerator: boolean, observed: ObservationPoint[] = []): Curve[] {
  const doubts = ["partial", "repaired", ...(quantity === "netMw" ? [] : ["partial-generation", "provisional"]), ...(isGenerator ? ["estimated"] : [])];
  const isFirm = (point: ObservationPoint | undefined): boolean => !point?.flags.some((flag) => doubts.includes(flag));

  // The doubtful curve also takes the firm point on each side, so that the two join up.
  const doubtful = observed.filter((point, index) => !isFirm(point) || !isFirm(observed[index - 1]) || !isFirm(observed[index + 1]));
  return [
    { label: "Measured", colour: colours.ink, values: byTime(observed.filter(isFirm), (point) => point[quantity]) },
    { label: "Partly modelled", colour: colours.grey, dash: [2, 3], values: byTime(doubtful, (point) => point[quantity]) },
  ];
}

function bestCurve(quantity: Quantity, best?: Forecast): Curve {
  return { label: "Best", colour: colours.blue, width: 2, values: byTime(best?.points, (point) => point[quantity]) };
}

/** The three models, with the best one's band where the quantity has one. */
export function modelCurves(quantity: Quantity, isGenerator: boolean, best?: Forecast, optimised?: Forecast, original?: Forecast): Curve[] {
  const quantile = (key: string, sign: number): Curve["values"] => byTime(best?.points, (point) => sign * (point.quantiles[key] ?? NaN));
  const [upper, lower] = isGenerator ? [quantile("q05", -1), quantile("q95", -1)] : [quantile("q95", 1), quantile("q05", 1)];
  return [
    { label: "Original", colour: colours.orange, width: 1, dash: [6, 3], values: byTime(original?.points, (point) => point[quantity]) },
    { label: "Optimised", colour: colours.green, width: 1, dash: [3, 2], values: byTime(optimised?.points, (point) => point[quantity]) },
    bestCurve(quantity, best),
    ...(quantity === "netMw" || isGenerator ? band("95%", "5%", colours.band, upper, lower) : []),
  ];
}

const envelopeOf = { netMw: "NetMw", underlyingMw: "UnderlyingMw", generationMw: "GenerationMw" } as const;

export function ensembleCurves(quantity: Quantity, isGenerator: boolean, best?: Forecast, members?: EnsemblePoint[]): Curve[] {
  const net = (key: "singleRunNetMw" | "ensembleNetMw"): Curve["values"] => byTime(members, (point) => (point[key] === null ? null : (isGenerator ? -1 : 1) * point[key]));
  const edge = (side: "min" | "max"): Curve["values"] => byTime(members, (point) => point[`${side}${envelopeOf[quantity]}`]);
  const sources: Curve[] = [
    { label: "Single run", colour: colours.sky, dash: [6, 3], values: net("singleRunNetMw") },
    { label: "Ensemble mean", colour: colours.purple, values: net("ensembleNetMw") },
  ];
  return [...(quantity === "netMw" || isGenerator ? sources : []), bestCurve(quantity, best), ...band("Highest member", "Lowest", "rgba(204, 121, 167, 0.25)", edge("max"), edge("min"))];
}

/** The parts that add up to the best forecast. One that is nothing throughout is left out. */
export function explanationCurves(isGenerator: boolean, points: ExplanationPoint[] = []): Curve[] {
  const parts = [
    ["netMw", "Best", colours.blue], ["calendarMw", "Calendar", colours.grey], ["temperatureMw", "Temperature", colours.purple],
    ["sunMw", "Sun", colours.orange], ["windMw", "Wind", colours.sky], ["correctionMw", "Recent correction", colours.green],
  ] as const;
  return parts
    .filter(([key]) => points.some((point) => Math.abs(point[key] ?? 0) > 1e-6))
    .map(([key, label, colour]) => ({ label, colour, width: key === "netMw" ? 2 : 1.5, values: byTime(points, (point) => (isGenerator ? -1 : 1) * (point[key] ?? NaN)) }));
}

export function reactiveCurves(points: ForecastPoint[] = []): Curve[] {
  return [
    { label: "Active", colour: colours.blue, width: 2, values: byTime(points, (point) => point.netMw) },
    { label: "Reactive", unit: "MVAr", colour: colours.orange, values: byTime(points, (point) => point.netMvar) },
    { label: "Apparent", unit: "MVA", colour: colours.green, dash: [6, 3], values: byTime(points, (point) => point.apparentMva) },
  ];
}
