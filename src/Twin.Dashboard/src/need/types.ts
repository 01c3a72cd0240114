export interface Study {
  id: string;
  created: string;
  state: "running" | "done" | "failed" | "cancelled";
  progress: number;
  detail: string;
  request: { observed: boolean; pathways: string[]; years: number[] };
}

export interface NeedRow {
  pathway: string;
  year: number;
  view: string;
  group: string;
  metric: string;
  q05: number | null;
  q50: number | null;
  q95: number | null;
  oneDayPerYear: number | null;
  oneIn20Years: number | null;
}

export type Profile = Record<"mean" | "q01" | "q10" | "q90" | "q99", number[]> & { view: string };

export interface StudyResult {
  basis: string;
  cutOffHalfHour: number;
  notes: string[];
  scenarios: { name: string; pathway: string; year: number; days: number; dropped: number; covers: { by: string; share: number }[]; profiles: Profile[] }[];
  metrics: NeedRow[];
}

export interface Pathway {
  name: string;
  firstYear: number;
  lastYear: number;
}

export const headlines = [
  ["peak_up_mw", "Peak up, MW"], ["peak_down_mw", "Peak down, MW"], ["energy_up_mwh", "Energy, MWh"], ["cycle_battery_mwh", "Largest cycle, MWh"], ["ramp_up_30min_mw_per_min", "Ramp up, MW/min"],
] as const;

/** To three figures or more, whether the node is a feeder or the country. */
export function figure(value: number | null | undefined): string {
  return value?.toLocaleString("en-GB", Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { minimumSignificantDigits: 3, maximumSignificantDigits: 3 }) ?? "–";
}
