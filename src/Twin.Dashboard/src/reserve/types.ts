export interface ReservePoint {
  time: string;
  leadHours: number;
  positiveMw: number | null;
  negativeMw: number | null;
  contingencyPositiveMw: number | null;
  contingencyNegativeMw: number | null;
  constantPositiveMw: number | null;
  constantNegativeMw: number | null;
}

export interface Reserve {
  day: string;
  issued: string;
  revision: number;
  provisional: boolean;
  parts: string[];
  absentParts: string[];
  notes: string[];
  points: ReservePoint[];
}

export interface SideExplanation {
  mw: number | null;
  lines: { name: string; label: string; value: number | null; mw: number | null }[];
}

export interface ReserveScore {
  side: string;
  method: string;
  group: string;
  halfHours: number;
  quantileLoss: number;
  meanHeldMw: number;
  exceeded: number;
  events: number;
  meanShortfallMw: number;
  largestShortfallMw: number;
}
