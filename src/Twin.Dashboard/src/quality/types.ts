export interface NodeQuality {
  node: string;
  name: string;
  flagged: number;
  missing: number;
  badShare: number;
  commonestFlag: string | null;
}

export interface Episode {
  from: string;
  to: string;
  flag: string | null;
  state: "suspect" | "repaired" | "confirmed" | "undone" | "missing";
  reason: string;
  ruledBy: string | null;
}

export interface CleanedPoint {
  time: string;
  rawMw: number | null;
  mw: number | null;
  flag: string | null;
}
