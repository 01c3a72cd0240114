import { useMemo, useState, type JSX } from "react";
import { get } from "../api/client";
import type { TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { TimeChart, type Curve } from "../charts/TimeChart";
import { clockTime, halfHourMs, localTime, mw } from "../format";
import { byTime } from "../node/curves";
import type { Reserve, ReservePoint, SideExplanation } from "./types";
import { Waterfall } from "./Waterfall";

const contingencies = [[6, "#56b4e9"], [12, "#009e73"], [18, "#cc79a7"], [24, "#e08214"]] as const;

interface Props {
  reserve: Reserve;
  /** The route of the node's reserve. */
  path: string;
  lead: number;
  risk: number;
  status: TwinStatus;
}

/** One day's reserve: its curves, the waterfalls of a chosen half-hour, and its table. */
export function ReserveDay({ reserve, path, lead, risk, status }: Props): JSX.Element {
  const [chosen, choose] = useState<number>();
  const points = useMemo(() => reserve.points.filter((point) => point.leadHours === lead), [reserve, lead]);
  const row = Math.min(points.length - 1, chosen ?? points.reduce((most, point, index) => ((point.positiveMw ?? 0) > (points[most]?.positiveMw ?? 0) ? index : most), 0));
  const time = points[row]?.time ?? "";
  const query = `lead=${lead}&risk=${risk}`;
  const why = useLoaded(path, `${time} ${query} ${reserve.revision}`, (signal) => get<{ positive: SideExplanation; negative: SideExplanation }>(`${path}/explanation?time=${time}&${query}`, signal)).value;
  const soon = useLoaded(`${path} ${query}`, status.now, (signal) => get<{ latestError: string | null; points: ReservePoint[] }>(`${path}/short-notice?${query}`, signal)).value;
  const [from, to] = [Date.parse(points[0]?.time ?? ""), Date.parse(points.at(-1)?.time ?? "") + halfHourMs];
  const curves = useMemo((): Curve[] => [
    { label: "Positive", colour: "var(--accent)", values: byTime(points, (point) => point.positiveMw), width: 2 },
    { label: "Negative", colour: "#e08214", values: byTime(points, (point) => point.negativeMw), width: 2 },
    { label: "Constant +", colour: "var(--quiet)", values: byTime(points, (point) => point.constantPositiveMw), dash: [4, 4] },
    { label: "Constant −", colour: "var(--quiet)", values: byTime(points, (point) => point.constantNegativeMw), dash: [4, 4] },
    ...(soon?.latestError && Date.parse(status.now) < to && Date.parse(soon.points.at(-1)?.time ?? "") >= from ? [
      { label: "Short notice +", colour: "#009e73", values: byTime(soon.points, (point) => point.positiveMw), dots: true },
      { label: "Short notice −", colour: "#009e73", values: byTime(soon.points, (point) => point.negativeMw), dots: true },
    ] : []),
  ], [points, soon, from, to, status.now]);
  const contingency = useMemo(() => contingencies.map(([hours, colour]): Curve =>
    ({ label: `${hours} h`, colour, values: byTime(reserve.points.filter((point) => point.leadHours === hours), (point) => point.contingencyPositiveMw) })), [reserve]);
  const words = (parts: string[]): string => parts.join(", ").replaceAll("-", " ");
  return (
    <>
      <p className="quiet">
        From what was known at {localTime(reserve.issued, status.timeZone)}{reserve.revision > 1 && `, revision ${reserve.revision}`}. Errors covered: {words(reserve.parts)}.
        {reserve.absentParts.length > 0 && ` No data, so not covered: ${words(reserve.absentParts)}.`}
      </p>
      {reserve.notes.map((note) => <p key={note} className="caveat">{note}</p>)}
      <div className="side-by-side">
        <div className="page-chart short"><h3>Reserve at {lead} hours</h3><TimeChart label="Reserve" curves={curves} from={from} to={to} now={Date.parse(status.now)} timeZone={status.timeZone} /></div>
        <div className="page-chart short"><h3>Positive contingency reserve, beyond that at 4 hours</h3><TimeChart label="Contingency reserve" curves={contingency} from={from} to={to} timeZone={status.timeZone} /></div>
      </div>
      <label className="slider">
        Why, at <input type="range" min={0} max={points.length - 1} value={row} onChange={(event) => choose(event.target.valueAsNumber)} /><output>{localTime(time, status.timeZone)}</output>
      </label>
      {why && <div className="side-by-side"><Waterfall title="Positive reserve" side={why.positive} /><Waterfall title="Negative reserve" side={why.negative} /></div>}
      <div className="scroll whole">
        <table aria-label="Reserve by half-hour">
          <thead><tr><th>Start</th>{["Positive", "Negative", "Positive contingency", "Negative contingency"].map((heading) => <th key={heading} className="number">{heading}</th>)}</tr></thead>
          <tbody>
            {points.map((point, index) => (
              <tr key={point.time} aria-current={index === row}>
                <td><button type="button" className="link" onClick={() => choose(index)}>{clockTime(point.time, status.timeZone)}</button></td>
                {[point.positiveMw, point.negativeMw, point.contingencyPositiveMw, point.contingencyNegativeMw].map((value, column) => <td key={column} className="number">{mw(value)}</td>)}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
