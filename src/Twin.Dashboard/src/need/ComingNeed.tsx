import { useMemo, type JSX } from "react";
import { get, nodePath } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { TimeChart, type Curve } from "../charts/TimeChart";
import { halfHourMs } from "../format";
import { byTime } from "../node/curves";
import { Download } from "../shell/Download";
import { figure, headlines } from "./types";

interface Coming {
  days: { date: string; metrics: Record<string, number | null> }[];
  points: { time: string; needMw: number | null }[];
}

export function ComingNeed({ node, status }: { node: NetworkNode; status: TwinStatus }): JSX.Element {
  const path = nodePath(node.id, "need");
  const { value, error } = useLoaded(node.id, status.lastRun?.issued ?? "", (signal) => get<Coming>(path, signal));
  const curves = useMemo((): Curve[] => [{ label: "Need", colour: "var(--accent)", values: byTime(value?.points, (point) => point.needMw) }], [value]);
  const [first, last] = [value?.points[0], value?.points.at(-1)];
  if (!value || !first || !last) return <p className="notice">{error?.message ?? (value ? "The forecast covers no whole day." : "Loading…")}</p>;
  return (
    <>
      <div className="page-chart short">
        <TimeChart label="The need of the coming days" curves={curves} from={Date.parse(first.time)} to={Date.parse(last.time) + halfHourMs} timeZone={status.timeZone} />
      </div>
      <div className="scroll whole">
        <table aria-label="Coming days">
          <thead>
            <tr><th>Day</th>{headlines.map(([metric, label]) => <th key={metric} className="number">{label}</th>)}</tr>
          </thead>
          <tbody>
            {value.days.map(({ date, metrics }) => (
              <tr key={date}>
                <td>{new Date(date).toLocaleDateString("en-GB", { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" })}</td>
                {headlines.map(([metric]) => <td key={metric} className="number">{figure(metrics[metric])}</td>)}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p><Download path={path}>Every metric as CSV</Download></p>
    </>
  );
}
