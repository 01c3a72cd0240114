// The replies of the twin's API and hub, as /openapi/v1.json describes them. Power is in MW and null is missing.

export type NodeKind =
  | "system" | "gsp_group" | "gsp" | "bsp" | "primary" | "transformer" | "feeder" | "secondary" | "generator" | "portfolio";

export interface NetworkNode {
  id: string;
  kind: NodeKind;
  parent: string | null;
  name: string;
  lat: number | null;
  lon: number | null;
  ratingMw: number | null;
  capacityMw: number | null;
  fuel: string | null;
  metered: boolean;
  normallyOpen: boolean;
}

export interface Flows {
  netMw: number | null;
  underlyingMw: number | null;
  generationMw: number | null;
}

export interface NodeUpdate extends Flows {
  id: string;
  version: number;
  time: string | null;
  flags: string[];
  forecastIssued: string | null;
  forecastVersion: number;
  peakNetMw: number | null;
}

export interface TwinStatus {
  now: string;
  timeZone: string;
  ready: boolean;
  simulated: boolean;
  speed: number | null;
  networkVersion: number;
  lastRun: { issued: string; failedNodes: number } | null;
  alarm: string | null;
}

export interface ObservationPoint extends Flows {
  time: string;
  remainderMw: number | null;
  flags: string[];
}

export interface ForecastPoint extends Flows {
  time: string;
  quantiles: Record<string, number | null>;
  netMvar: number | null;
  apparentMva: number | null;
}

export interface ExplanationPoint extends Record<"netMw" | "calendarMw" | "temperatureMw" | "sunMw" | "windMw" | "correctionMw", number | null> {
  time: string;
}

export interface EnsemblePoint extends Record<"singleRunNetMw" | "ensembleNetMw" | `${"min" | "max"}${Capitalize<keyof Flows>}`, number | null> {
  time: string;
}

export interface Forecast {
  issued: string;
  source: { method: string; fallbacks: string[] };
  points: ForecastPoint[];
}

export interface NodeModel {
  experts: { leadDay: number; weights: Record<string, number> }[];
}
