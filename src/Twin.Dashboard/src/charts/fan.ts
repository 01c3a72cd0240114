import { byTime, colours } from "../node/curves";
import type { Curve } from "./TimeChart";

/** The 90% and 50% bands about a median. */
export function fanCurves<T extends { time: string }>(points: T[] | undefined, quantile: (point: T, key: string) => number | null | undefined, median = "Median"): Curve[] {
  const at = (key: string): Curve["values"] => byTime(points, (point) => quantile(point, key));
  return [
    { label: median, colour: colours.blue, width: 2, values: at("q50") },
    { label: "95%", colour: colours.band, shadeToNext: true, values: at("q95") }, { label: "5%", colour: colours.band, values: at("q05") },
    { label: "75%", colour: colours.innerBand, shadeToNext: true, values: at("q75") }, { label: "25%", colour: colours.innerBand, values: at("q25") },
  ];
}
