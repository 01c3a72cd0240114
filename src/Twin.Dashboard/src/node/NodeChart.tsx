import { useMemo, useState, type JSX } from "react";
import { get, nodePath } from "../api/client";
import type { EnsemblePoint, ExplanationPoint, Forecast, NetworkNode, NodeModel, NodeUpdate, ObservationPoint, TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { dayMs, localTime, percent } from "../format";
import { Choice } from "../shell/Choice";
import { ensembleCurves, explanationCurves, measuredCurves, modelCurves, reactiveCurves, type Quantity } from "./curves";
import { TimeChart } from "../charts/TimeChart";

export const quantities: [Quantity, string][] = [["netMw", "Net flow"], ["underlyingMw", "Underlying demand"], ["generationMw", "Generation"]];
const daysBack = 7;

type View = "models" | "ensemble" | "why" | "reactive";

/** A node's recent past and its forecast, in each of the views that it has data for. */
export function NodeChart({ node, update, status }: { node: NetworkNode; update: NodeUpdate | undefined; status: TwinStatus }): JSX.Element {
  const [chosenQuantity, setQuantity] = useState<Quantity>("netMw");
  const [chosenView, setView] = useState<View>("models");
  const [daysAhead, setDaysAhead] = useState(2);
  const now = Date.parse(status.now);

  const observed = useLoaded(node.id, `${update?.version ?? 0} ${status.now}`, (signal) =>
    get<{ points: ObservationPoint[] }>(nodePath(node.id, `observations?from=${new Date(now - daysBack * dayMs).toISOString()}&to=${new Date(now + 10 * dayMs).toISOString()}`), signal));
  const forecasts = useLoaded(node.id, update?.forecastVersion ?? 0, async (signal) => {
    const read = <T,>(path: string): Promise<T> => get<T>(nodePath(node.id, path), signal);
    const [best, optimised, original, ensemble, why] = await Promise.all([
      read<Forecast>("forecast"), read<Forecast>("forecast?model=optimised"), read<Forecast>("forecast?model=original"),
      read<{ members: number; points: EnsemblePoint[] }>("forecast-ensemble"), read<{ points: ExplanationPoint[] }>("forecast-explanation"),
    ]);
    return { best, optimised, original, ensemble, why, model: best.source.method === "sum" ? undefined : await read<NodeModel>("model").catch(() => undefined) };
  });

  const made = forecasts.value;
  const views: [View, string][] = [["models", "Forecast"], ["why", "Why"]];
  if (made?.ensemble.members) views.push(["ensemble", `${made.ensemble.members} members`]);
  if (made?.best.points[0]?.netMvar != null) views.push(["reactive", "Reactive"]);
  const view = views.some(([name]) => name === chosenView) ? chosenView : "models";
  const showsPast = view === "models" || view === "ensemble";
  const isGenerator = node.kind === "generator";
  const quantity = isGenerator ? "generationMw" : showsPast ? chosenQuantity : "netMw";
  const curves = useMemo(() => {
    if (view === "why") return explanationCurves(isGenerator, made?.why.points);
    if (view === "reactive") return reactiveCurves(made?.best.points);
    return [
      ...measuredCurves(quantity, isGenerator, observed.value?.points),
      ...(view === "models" ? modelCurves(quantity, isGenerator, made?.best, made?.optimised, made?.original) : ensembleCurves(quantity, isGenerator, made?.best, made?.ensemble.points)),
    ];
  }, [view, quantity, isGenerator, observed.value, made]);

  return (
    <div className="panel-chart">
      <div className="controls">
        <Choice label="View" value={view} onChange={setView} options={views} />
        <Choice label="Days ahead" value={daysAhead} onChange={setDaysAhead} options={[[2, "2 days"], [10, "10 days"]]} />
        {!isGenerator && showsPast && <Choice label="Quantity" value={quantity} onChange={setQuantity} options={quantities} />}
        <span className="quiet">{made ? (view === "why" ? blendOf(made.model) : madeBy(made.best, status.timeZone)) : forecasts.error ? "" : "Loading…"}</span>
      </div>
      {[observed.error?.message, forecasts.error?.message, ...(made?.best.source.fallbacks ?? [])].map((problem) => problem && <p key={problem} className="caveat">{problem}</p>)}
      <TimeChart
        label={`${node.name}: measured and forecast power`}
        curves={curves}
        from={showsPast ? now - (daysAhead === 2 ? 3 : daysBack) * dayMs : now}
        to={now + daysAhead * dayMs}
        now={showsPast ? now : undefined}
        limits={node.ratingMw !== null && (quantity === "netMw" || isGenerator) ? [node.ratingMw, -node.ratingMw] : []}
        timeZone={status.timeZone}
      />
    </div>
  );
}

function madeBy(forecast: Forecast, timeZone: string): string {
  return `Issued ${localTime(forecast.issued, timeZone)}${forecast.source.method === "sum" ? ": sum of the nodes below" : ""}`;
}

function blendOf(model: NodeModel | undefined): string {
  const weights = Object.entries(model?.experts.find((lead) => lead.leadDay === 1)?.weights ?? {}).filter(([, weight]) => weight >= 0.005).sort((a, b) => b[1] - a[1]);
  const blend = weights.length ? ` Experts a day ahead: ${weights.map(([expert, weight]) => `${expert} ${percent(weight)}`).join(", ")}.` : "";
  return `Weather counts from the season's normal.${blend}`;
}
