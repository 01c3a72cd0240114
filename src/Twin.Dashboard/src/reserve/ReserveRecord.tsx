import type { JSX } from "react";
import { get } from "../api/client";
import { useLoaded } from "../api/useLoaded";
import { fixed, mw } from "../format";
import { Download } from "../shell/Download";
import type { ReserveScore } from "./types";

const headings = ["Half-hours", "Quantile loss", "Mean held", "Exceeded", "Events", "Mean shortfall", "Largest shortfall"];

/** How the last year's runs fared, beside a constant reserve. */
export function ReserveRecord({ path, now }: { path: string; now: string }): JSX.Element {
  const { value, error } = useLoaded(path, now, (signal) => get<{ scores: ReserveScore[] }>(path, signal));
  if (!value?.scores.length) return <p className="notice">{error?.message ?? (value ? "No reserve has met its outturn yet." : "Loading…")}</p>;
  return (
    <>
      <p className="quiet">An event is an unbroken run of half-hours in which the reserve was exceeded. Short notice is corrected by the latest error an hour before. <Download path={path} /></p>
      <div className="scroll">
        <table aria-label="How the reserve has fared">
          <thead><tr><th>Days</th><th>Side</th><th>Method</th>{headings.map((heading) => <th key={heading} className="number">{heading}</th>)}</tr></thead>
          <tbody>
            {[...new Set(value.scores.map((score) => score.group))].flatMap((group) => value.scores.filter((score) => score.group === group)).map((score) => (
              <tr key={`${score.group} ${score.side} ${score.method}`}>
                <td>{score.group}</td><td>{score.side}</td><td>{score.method.replace("-", " ")}</td>
                {[fixed(score.halfHours, 0), mw(score.quantileLoss), mw(score.meanHeldMw), `${fixed(100 * score.exceeded, 2)}%`, score.events, mw(score.meanShortfallMw), mw(score.largestShortfallMw)]
                  .map((cell, column) => <td key={column} className="number">{cell}</td>)}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
