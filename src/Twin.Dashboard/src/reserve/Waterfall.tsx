import type { JSX } from "react";
import { fixed, mw } from "../format";
import type { SideExplanation } from "./types";

/** The lines that add up to a reserve, each a bar that starts where the last one ended. */
export function Waterfall({ title, side }: { title: string; side: SideExplanation }): JSX.Element {
  const steps = side.lines.map((line, row) => ({ ...line, whole: row === 0, end: side.lines.slice(0, row + 1).reduce((sum, before) => sum + (before.mw ?? 0), 0) }));
  const [low, high] = [Math.min(0, ...steps.map((step) => step.end)), Math.max(0, ...steps.map((step) => step.end))];
  const share = (value: number): string => `${(100 * value) / (high - low || 1)}%`;
  return (
    <div className="scroll whole">
      <table aria-label={title} className="waterfall">
        <thead><tr><th>{title}</th><th className="number">Value</th><th /><th className="number">Adds</th></tr></thead>
        <tbody>
          {[...steps, { name: "total", label: "Recommendation", value: null, mw: side.mw, whole: true, end: side.mw ?? 0 }].map(({ name, label, value, mw: step, whole, end }) => (
            <tr key={name}>
              <td>{label}</td>
              <td className="number">{value !== null && fixed(value, Number.isInteger(value) || Math.abs(value) >= 100 ? 0 : 2)}</td>
              <td className="wraps"><i className={whole ? "" : (step ?? 0) > 0 ? "up" : "down"} style={{ marginLeft: share(Math.min(end, end - (step ?? 0)) - low), width: share(Math.abs(step ?? 0)) }} /></td>
              <td className="number">{!whole && (step ?? 0) > 0 && "+"}{mw(step)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
