import type { JSX } from "react";
import { fixed } from "../format";
import { colours } from "../node/curves";

export interface Scores {
  halfHours: number;
  mape: number | null;
  mapeStar: number | null;
  rmseMw: number | null;
  biasMw: number | null;
  pinballMw: number | null;
  coverage90: number | null;
  peakErrorMw: number | null;
}

/** The models, and the best one on each source of weather alone. */
export const scored = [
  ["best", "Best", colours.blue], ["optimised", "Optimised", colours.green], ["original", "Original", colours.orange],
  ["single-run", "Single run", colours.sky], ["ensemble", "Ensemble", colours.purple],
] as const;

export const horizons = Array.from({ length: 11 }, (_, horizon) => horizon);

export function horizonName(horizon: number): string {
  return horizon === 0 ? "D" : `D+${horizon}`;
}

export const columns: { key: keyof Scores; heading: string; meaning: string; digits: number; factor?: number }[] = [
  { key: "mapeStar", heading: "MAPE* %", meaning: "Mean error against the period's peak, or a generator's capacity", digits: 2 },
  { key: "mape", heading: "MAPE %", meaning: "Mean relative error, over flows above 0.5 MW", digits: 1 },
  { key: "rmseMw", heading: "RMSE MW", meaning: "Root mean square error", digits: 3 },
  { key: "biasMw", heading: "Bias MW", meaning: "Forecast minus actual", digits: 3 },
  { key: "pinballMw", heading: "Pinball MW", meaning: "Mean loss of the nine quantiles", digits: 3 },
  { key: "coverage90", heading: "In 90% band", meaning: "Per cent of half-hours inside the 90% band", digits: 0, factor: 100 },
  { key: "peakErrorMw", heading: "Peak error MW", meaning: "Mean miss of each day's largest flow", digits: 3 },
  { key: "halfHours", heading: "Half-hours", meaning: "How many were scored", digits: 0 },
];

export function ScoreCells({ scores }: { scores: Scores }): JSX.Element {
  return <>{columns.map(({ key, digits, factor = 1 }) => <td key={key} className="number">{fixed(scores[key] === null ? null : factor * scores[key], digits)}</td>)}</>;
}
