import { useMemo, useState, type JSX } from "react";
import { get, nodePath } from "../api/client";
import type { EnsemblePoint, ExplanationPoint, Forecast, NetworkNode, NodeModel, NodeUpdate, ObservationPoint, TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { RiskChart } from "../control/RiskChart";
import { dayMs, localTime, percent } from "../format";
import { Choice } from "../shell/Choice";
import { useAddress } from "../shell/useAddress";
import { ensembleCurves, explanationCurves, measuredCurves, modelCurves, reactiveCurves, type Quantity } from "./curves";
import { TimeChart } from "../charts/TimeChart";

export const quantities: [Quantity, string][] = [["netMw", "Net flow"], ["underlyingMw", "Demand"], ["generationMw", "Generation"]];
const daysBack = 7;

type View = "risk" | "models" | "ensemble" | "why" | "reactive";

interface Props {
  node: NetworkNode;
  update: NodeUpdate | undefined;
  status: TwinStatus;
  scenario: string | null;
  revision: string;
  time: number | null;
}

/** A node's recent past and its forecast, in each of the views that it has data for. */
export function NodeChart({ node, update, status, scenario, revision, time }: Props): JSX.Element {
  const [chosenQuantity, setQuantity] = useState<Quantity>("netMw");
  const [chosenView, setView] = useAddress("view", true);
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
  const views: [View, string][] = [["models", "Forecast"], ["risk", scenario ? "Compare" : "Risk"], ["why", "Why"]];
  if (made?.ensemble.members) views.push(["ensemble", `${made.ensemble.members} members`]);
  if (made?.best.points[0]?.netMvar != null) views.push(["reactive", "Reactive"]);
  const view = views.find(([name]) => name === chosenView)?.[0] ?? (scenario ? "risk" : "models");

  // A chosen time is shown close up, with the hours after it in which a rebound would fall.
  const focus = time !== null && time >= now && daysAhead === 2 ? [Math.max(now, time - dayMs / 3), time + dayMs / 3] as const : [now, now + daysAhead * dayMs] as const;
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
        <Choice label="Days ahead" value={daysAhead} onChange={setDaysAhead} options={[[2, view === "risk" && time !== null && time >= now ? "Close up" : "2 days"], [10, "10 days"]]} />
        {!isGenerator && showsPast && (
          <select aria-label="Quantity" value={quantity} onChange={({ target }) => setQuantity(target.value as Quantity)}>{quantities.map(([key, name]) => <option key={key} value={key}>{name}</option>)}</select>
        )}
        {scenario && view !== "risk" && <span className="badge">live, not the scenario</span>}
        <span className="quiet">{made ? (view === "why" ? blendOf(made.model) : madeBy(made.best, status.timeZone)) : forecasts.error ? "" : "Loading…"}</span>
      </div>
      {[observed.error?.message, forecasts.error?.message, ...(made?.best.source.fallbacks ?? [])].map((problem) => problem && <p key={problem} className="caveat">{problem}</p>)}
      {view === "risk" ? <RiskChart node={node} scenario={scenario} revision={`${revision} ${update?.forecastVersion ?? 0}`} from={focus[0]} to={focus[1]} timeZone={status.timeZone} /> : (
        <TimeChart
          label={`${node.name}: measured and forecast power`}
          curves={curves}
          from={showsPast ? now - (daysAhead === 2 ? 3 : daysBack) * dayMs : now}
          to={now + daysAhead * dayMs}
          now={showsPast ? now : undefined}
          limits={node.ratingMw !== null && (quantity === "netMw" || isGenerator) ? [node.ratingMw, -node.ratingMw] : []}
          timeZone={status.timeZone}
        />
      )}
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
