import { useState, type JSX } from "react";
import { get, nodePath } from "../api/client";
import type { NetworkNode } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { PointChart, type PointLine } from "../charts/PointChart";
import { dayMs } from "../format";
import { colours } from "../node/curves";
import { Choice } from "../shell/Choice";
import { Download } from "../shell/Download";
import { horizonName, horizons, scored, type Scores } from "./scores";

const metrics = { mapeStar: ["MAPE*", "%", "rollingMapeStar"], mape: ["MAPE", "%", "rollingMape"], rmseMw: ["RMSE", "MW", "rollingRmseMw"] } as const;
type Metric = keyof typeof metrics;

interface Day extends Record<(typeof metrics)[Metric][2], number | null> {
  date: string;
  model: string;
  scores: Scores;
}

const dayFormat = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", day: "numeric", month: "short" });
const dayNumber = (day: Day): number => Date.parse(day.date) / dayMs;

/** One node's errors by horizon, for every model, and by day for the chosen one. */
export function NodeAccuracy({ node, from, days, model, horizon }: { node: NetworkNode; from: string; days: number; model: string; horizon: number }): JSX.Element {
  const [metric, setMetric] = useState<Metric>("mapeStar");
  const [name, unit, rolling] = metrics[metric];
  const byHorizonPath = nodePath(node.id, `forecast-quality?from=${from}`);
  const dailyPath = nodePath(node.id, `forecast-quality/daily?from=${from}&horizon=${horizon}`);
  const { value, error } = useLoaded(`${node.id} ${days} ${horizon}`, from, (signal) =>
    Promise.all([get<{ items: { model: string; horizon: number; scores: Scores }[] }>(byHorizonPath, signal), get<{ items: Day[] }>(dailyPath, signal)]));

  const byHorizon = scored
    .map(([key, label, colour]): PointLine => ({ label, colour, values: new Map(value?.[0].items.filter((row) => row.model === key).map((row) => [row.horizon, row.scores[metric]])) }))
    .filter((line) => line.values.size > 0);
  const daily = value?.[1].items.filter((day) => day.model === model) ?? [];
  const numbers = daily.map(dayNumber);
  const steps = numbers.length ? Array.from({ length: Math.max(...numbers) - Math.min(...numbers) + 1 }, (_, index) => Math.min(...numbers) + index) : [];
  const byDay: PointLine[] = [
    { label: "Daily", colour: colours.grey, dash: [2, 3], values: new Map(daily.map((day) => [dayNumber(day), day.scores[metric]])) },
    { label: "Rolling 7 days", colour: colours.ink, values: new Map(daily.map((day) => [dayNumber(day), day[rolling]])) },
  ];

  return (
    <section aria-label={node.name}>
      <div className="panel-title">
        <h2>{node.name}</h2>
        <Choice label="Score" value={metric} onChange={setMetric} options={(Object.keys(metrics) as Metric[]).map((key) => [key, metrics[key][0]] as const)} />
        <span className="grow problem">{error?.message}</span>
        <span><Download path={byHorizonPath}>By horizon</Download><Download path={dailyPath}>By day</Download></span>
      </div>
      {value?.[0].items.length === 0 ? <p className="notice">This node has no scores in the period.</p> : (
        <div className="side-by-side">
          <div className="page-chart">
            <h3>{name} by horizon</h3>
            <PointChart label={`${name} by horizon`} lines={byHorizon} steps={horizons} stepName="Horizon" formatStep={horizonName} unit={unit} />
          </div>
          <div className="page-chart">
            <h3>{name} by day, at {horizonName(horizon)}</h3>
            <PointChart label={`${name} by day`} lines={byDay} steps={steps} stepName="Day" formatStep={(day) => dayFormat.format(day * dayMs)} unit={unit} />
          </div>
        </div>
      )}
    </section>
  );
}
