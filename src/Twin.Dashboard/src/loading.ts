import type { NetworkNode, NodeUpdate } from "./api/types";
import { halfHourMs } from "./format";

/** Whether loading is judged by the latest reading or by the forecast peak of the next 24 hours. */
export type Basis = "now" | "peak";

/** From blue to dark red, so that the order survives red-green colour blindness. */
export const loadingBands = [
  { below: 0.5, colour: "#8fbfe0", label: "under 50%" },
  { below: 0.75, colour: "#2f74b5", label: "50–75%" },
  { below: 0.9, colour: "#f2b134", label: "75–90%" },
  { below: 1, colour: "#e2631b", label: "90–100%" },
  { below: Infinity, colour: "var(--over)", label: "over rating" },
];
export const generatorColour = "#1b9e86";
export const unratedColour = "#5d6875";
export const noDataColour = "#c4c9cf";

const staleAfterMs = 4 * halfHourMs;

export interface NodeLoading {
  netMw: number | null;
  /** The flow, in either direction, over the rating. */
  share: number | null;
  colour: string;
  /** The chance of passing the limit, where the flow is a forecast. */
  risk?: number | null;
}

export function isStale(update: NodeUpdate | undefined, now: string): boolean {
  return !update?.time || Date.parse(now) - Date.parse(update.time) > staleAfterMs;
}

export function loadingOf(node: NetworkNode, update: NodeUpdate | undefined, basis: Basis, now: string): NodeLoading {
  return loadingAt(node, (basis === "peak" ? update?.peakNetMw : isStale(update, now) ? null : update?.netMw) ?? null, node.ratingMw);
}

export function loadingAt(node: NetworkNode, netMw: number | null, limitMw: number | null): NodeLoading {
  if (netMw === null) return { netMw, share: null, colour: noDataColour };
  if (limitMw === null || (limitMw === 0 && netMw === 0)) return { netMw, share: null, colour: node.kind === "generator" ? generatorColour : unratedColour };
  const share = Math.min(9.99, Math.abs(netMw) / limitMw);
  return { netMw, share, colour: loadingBands.find((band) => share < band.below)?.colour ?? noDataColour };
}
