import { useMemo, useState, type JSX } from "react";
import { get, nodePath, send } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useAction } from "../api/useAction";
import { useLoaded } from "../api/useLoaded";
import { dayMs, halfHourMs, kindNames, localTime } from "../format";
import { byTime } from "../node/curves";
import { TimeChart, type Curve } from "../charts/TimeChart";
import { Download } from "../shell/Download";
import type { CleanedPoint, Episode } from "./types";

const mostListed = 200;

interface Props {
  node: NetworkNode;
  from: number;
  status: TwinStatus;
  version: number;
  onRuled: () => void;
}

export function NodeQualityView({ node, from, status, version, onRuled }: Props): JSX.Element {
  const [focus, setFocus] = useState<Episode>();
  const [rulings, setRulings] = useState(0);
  const { run, problem } = useAction();
  const path = nodePath(node.id, `data-quality?from=${new Date(from).toISOString()}`);
  const { value, error } = useLoaded(node.id, `${version} ${rulings}`, (signal) => get<{ episodes: Episode[]; points: CleanedPoint[] }>(path, signal));
  const curves = useMemo((): Curve[] => [
    { label: "Raw", colour: "#e08214", width: 1, values: byTime(value?.points, (point) => point.rawMw) },
    { label: "Cleaned", colour: "var(--accent)", values: byTime(value?.points, (point) => point.mw) },
    { label: "Flagged", colour: "var(--bad)", dots: true, values: byTime(value?.points, (point) => (point.flag ? point.rawMw : null)) },
  ], [value]);

  const rule = (episode: Episode, verdict: string): void => run(async () => {
    await send("POST", nodePath(node.id, "rulings"), { from: episode.from, to: episode.to, verdict });
    setRulings((count) => count + 1);
    onRuled();
  });
  const end = Math.max(Date.parse(status.now), Date.parse(value?.points.at(-1)?.time ?? status.now) + halfHourMs);

  return (
    <>
      <div className="panel-title">
        <h2>{node.name}</h2>
        <span className="quiet grow">{kindNames[node.kind]} · raw against cleaned</span>
        {focus && <button type="button" className="action" onClick={() => setFocus(undefined)}>Show the whole period</button>}
        <Download path={path} />
      </div>
      {(problem ?? error) && <p role="alert" className="problem">{problem ?? error?.message}</p>}
      <div className="page-chart">
        <TimeChart
          label={`${node.name}: raw and cleaned readings`}
          curves={curves}
          from={focus ? Date.parse(focus.from) - 2 * dayMs : from}
          to={focus ? Date.parse(focus.to) + 2 * dayMs : end}
          timeZone={status.timeZone}
        />
      </div>
      {!value ? !error && <p className="notice">Loading…</p>
        : value.points.length === 0 ? <p className="notice">This node has no readings of its own in this period.</p>
        : value.episodes.length === 0 ? <p className="notice">Nothing is flagged or missing in this period.</p>
        : (
          <div className="scroll">
            <table>
              <thead><tr><th>From</th><th className="number">Hours</th><th>Flag</th><th>Reason</th><th>State</th><th>Ruling</th></tr></thead>
              <tbody>
                {value.episodes.slice(0, mostListed).map((episode) => (
                  <tr key={episode.from} aria-current={episode.from === focus?.from}>
                    <td><button type="button" className="link" title="Show on the chart" onClick={() => setFocus(episode)}>{localTime(episode.from, status.timeZone)}</button></td>
                    <td className="number">{(Date.parse(episode.to) - Date.parse(episode.from)) / (2 * halfHourMs)}</td>
                    <td>{episode.flag && <span className="badge">{episode.flag}</span>}</td>
                    <td className="wraps">{episode.reason}</td>
                    <td>{episode.state}{episode.ruledBy && ` by ${episode.ruledBy}`}</td>
                    <td>
                      {verdictsFor(episode).map(([verdict, text]) => <button key={verdict} type="button" className="action" onClick={() => rule(episode, verdict)}>{text}</button>)}
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
            {value.episodes.length > mostListed && <p className="quiet">The newest {mostListed} of {value.episodes.length}.</p>}
          </div>
        )}
    </>
  );
}

function verdictsFor({ state }: Episode): [verdict: string, text: string][] {
  if (state === "missing") return [];
  return state === "confirmed" || state === "undone" ? [["automatic", "Withdraw"]] : [["confirm", "Confirm"], ["undo", "Undo"]];
}
