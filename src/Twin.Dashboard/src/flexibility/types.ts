export type Direction = "up" | "down";

export interface Terms {
  start: string;
  end: string;
  direction: Direction;
  priceGbpKwh: number;
}

export interface Assets {
  withheld: boolean;
  count: number | null;
  assetClasses: { assetClass: string; count: number; setAside: number }[];
  providers: { provider: string }[];
}

export interface ResponsePoint {
  time: string;
  baselineMw: number | null;
  responseMw: Record<string, number | null>;
}

export interface Flexibility {
  expectedMwh: number;
  notes: string[];
  points: ResponsePoint[];
  assetClasses: { assetClass: string; points: ResponsePoint[] }[];
}

export interface TrainedRange {
  lowestPrice: number;
  highestPrice: number;
  shortestHours: number;
  longestHours: number;
}

export type ResponseScores = Record<"maeMw" | "mape" | "pinballMw" | "coverage90", number | null>;

export interface EventSummary {
  id: string;
  node: string;
  status: string;
  terms: Terms;
  requestedAt: string | null;
  shortfallKwh: number | null;
  expectedKwh: number | null;
  deliveredKwh: number | null;
  paymentGbp: number | null;
  scores: ResponseScores;
}

export interface EventDetail {
  id: string;
  summary: EventSummary;
  notes: string[];
  forecast: "dispatch" | "hindcast" | null;
  providers: ({ provider: string } & Record<"askedKwh" | "deliveredKwh" | "paymentGbp" | "revision", number | null>)[];
  points: (ResponsePoint & { askedMw: number | null; measuredMw: number | null })[];
  segments: { segment: string; count: number; measuredKwh: number | null; expectedKwh: number | null; scores: ResponseScores | null }[];
}

const classNames: Record<string, string> = { household: "Homes", ev: "EV chargers", heat_pump: "Heat pumps", battery: "Batteries", mixed: "Mixed" };

export function className(assetClass: string): string {
  return Object.hasOwn(classNames, assetClass) ? (classNames[assetClass] ?? assetClass) : assetClass;
}
