export interface Alert {
  id: string;
  node: string;
  name: string;
  direction: "import" | "export";
  from: string;
  to: string;
  worstAt: string;
  risk: number;
  severity: number;
  flowMw: number;
  limitMw: number;
  acknowledgedBy: string | null;
}

export type Size = "mw" | "mwh" | "share" | "factor" | "count" | "temperatureC" | "irradianceFactor" | "windFactor" | "priceGbpKwh";

export interface ScenarioEvent extends Partial<Record<Size, number | null>> {
  type: string;
  node: string;
  from?: string | null;
  to?: string | null;
  fuel?: string | null;
  direction?: string | null;
  provider?: string | null;
  targets?: { node: string; share: number }[] | null;
}

export interface Scenario {
  id: string;
  name: string;
  revision: number;
  pinned: string | null;
  expiresAt: string | null;
  events: { number: number; event: ScenarioEvent; dispatched: boolean; note: string | null }[];
}

export interface Remedy extends Record<"risk" | "neededMw" | "neededMwh" | "riskBefore" | "riskAfter" | "shortfallMw" | "shortfallMwh" | "costGbp", number> {
  node: string;
  notes: string[];
  scenario: string | null;
}

export interface ConstraintPoint {
  time: string;
  limitMw: number | null;
  importRisk: number | null;
  exportRisk: number | null;
  quantiles: Record<string, number | null>;
}

export function inScenario(path: string, scenario: string | null | undefined): string {
  return scenario ? `${path}${path.includes("?") ? "&" : "?"}scenario=${encodeURIComponent(scenario)}` : path;
}

/** A forecast is never quite certain, so neither end is shown as if it were. */
export function chance(risk: number | null): string {
  return risk === null ? "–" : risk < 0.001 ? "<0.1%" : risk > 0.99 ? ">99%" : `${(100 * risk).toFixed(risk < 0.1 ? 1 : 0)}%`;
}
