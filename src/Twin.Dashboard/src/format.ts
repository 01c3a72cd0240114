import type { NodeKind } from "./api/types";

export const halfHourMs = 30 * 60_000;
export const dayMs = 48 * halfHourMs;

export const kindNames: Record<NodeKind, string> = {
  system: "System",
  gsp_group: "GSP group",
  gsp: "Grid supply point",
  bsp: "Bulk supply point",
  primary: "Primary",
  transformer: "Transformer",
  feeder: "Feeder",
  secondary: "Secondary",
  generator: "Generator",
  portfolio: "Portfolio",
};

export function mw(value: number | null | undefined, unit = "MW"): string {
  if (value == null) return "–";
  const size = Math.abs(value);
  const digits = size >= 1000 ? 0 : size >= 100 ? 1 : size >= 0.1 || size < 0.0005 ? 2 : 3;
  return `${value.toLocaleString("en-GB", { minimumFractionDigits: digits, maximumFractionDigits: digits }).replace(/^-(?=[0.]+$)/, "")} ${unit}`;
}

/** A dash where there is no value. */
export function fixed(value: number | null | undefined, digits: number): string {
  return value == null ? "–" : value.toLocaleString("en-GB", { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: "negative" });
}

export function pounds(value: number | null | undefined): string {
  return value == null ? "–" : `£${fixed(value, 2)}`;
}

export function iso(time: number): string {
  return new Date(time).toISOString();
}

export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

export function clockTime(time: string | number, timeZone: string): string {
  return new Date(time).toLocaleTimeString("en-GB", { timeZone, hour: "2-digit", minute: "2-digit" });
}

export function localTime(time: string | number, timeZone: string, withYear = false): string {
  const year = withYear ? "numeric" : undefined;
  return new Date(time).toLocaleString("en-GB", { timeZone, weekday: "short", day: "numeric", month: "short", year, hour: "2-digit", minute: "2-digit", timeZoneName: "short" });
}
