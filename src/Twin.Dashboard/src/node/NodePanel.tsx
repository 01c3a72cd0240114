import { useMemo, useState, type JSX } from "react";
import { get, nodePath } from "../api/client";
import type { Forecast, NetworkNode, NodeModel, NodeUpdate, ObservationPoint, TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { dayMs, kindNames, localTime, mw, percent } from "../format";
import { isStale } from "../loading";
import type { Network } from "../network";
import { Choice } from "../shell/Choice";
import { Download } from "../shell/Download";
import { nodeCurves, type Quantity } from "./curves";
import { TimeChart } from "./TimeChart";

const quantities: [Quantity, string][] = [["netMw", "Net flow"], ["underlyingMw", "Underlying demand"], ["generationMw", "Generation"]];
const daysBack = 7;

const flagMeanings: Record<string, string> = {
  provisional: "Modelled output stands in for a generator whose readings have not come yet.",
  estimated: "Includes the estimated output of a generator without a meter.",
  suspect: "A reading looks faulty. It stands until the next forecast run has reviewed it.",
  repaired: "A faulty reading has been replaced; see Data quality.",
  summed: "The sum of the nodes below.",
  partial: "A node below has no value and is left out.",
  "partial-generation": "A generator below has no value and is left out.",
};

interface Props {
  network: Network;
  node: NetworkNode;
  update: NodeUpdate | undefined;
  status: TwinStatus;
  onSelect: (id: string | null) => void;
}

export function NodePanel({ network, node, update, status, onSelect }: Props): JSX.Element {
  const [chosen, choose] = useState<Quantity>("netMw");
  const [daysAhead, setDaysAhead] = useState(2);
  const isGenerator = node.kind === "generator";
  const quantity = isGenerator ? "generationMw" : chosen;
  const now = Date.parse(status.now);

  const observed = useLoaded(node.id, `${update?.version ?? 0} ${status.now}`, (signal) =>
    get<{ points: ObservationPoint[] }>(nodePath(node.id, `observations?from=${new Date(now - daysBack * dayMs).toISOString()}&to=${new Date(now + 10 * dayMs).toISOString()}`), signal));
  const forecasts = useLoaded(node.id, update?.forecastVersion ?? 0, async (signal) => {
    const [original, optimised] = await Promise.all([get<Forecast>(nodePath(node.id, "forecast?model=original"), signal), get<Forecast>(nodePath(node.id, "forecast?model=optimised"), signal)]);
    return { original, optimised, model: optimised.source.method === "sum" ? undefined : await get<NodeModel>(nodePath(node.id, "model"), signal).catch(() => undefined) };
  });
  const curves = useMemo(
    () => nodeCurves(quantity, isGenerator, observed.value?.points, forecasts.value?.original, forecasts.value?.optimised),
    [quantity, isGenerator, observed.value, forecasts.value],
  );

  return (
    <section className="panel" aria-label={node.name}>
      <div className="panel-title">
        <h2>{node.name}</h2>
        <span className="quiet">{describe(node)}</span>
        <span className="path">
          {network.ancestorsOf(node).slice(-3).map((above) => <button key={above.id} type="button" onClick={() => onSelect(above.id)}>{above.name}</button>)}
        </span>
        <button type="button" className="close" aria-label="Close" onClick={() => onSelect(null)}>×</button>
      </div>
      <Latest node={node} update={update} status={status} />
      <div className="panel-chart">
        <div className="controls">
          {!isGenerator && <Choice label="Quantity" value={quantity} onChange={choose} options={quantities} />}
          <Choice label="Days ahead" value={daysAhead} onChange={setDaysAhead} options={[[2, "2 days"], [10, "10 days"]]} />
          <span className="quiet">{forecasts.value ? madeBy(forecasts.value.optimised, forecasts.value.model, status.timeZone) : forecasts.error ? "" : "Loading…"}</span>
        </div>
        {[observed.error?.message, forecasts.error?.message, ...(forecasts.value?.optimised.source.fallbacks ?? [])].map((problem) => problem && <p key={problem} className="caveat">{problem}</p>)}
        <TimeChart
          label={`${node.name}: measured and forecast power`}
          curves={curves}
          from={now - (daysAhead === 2 ? 3 : daysBack) * dayMs}
          to={now + daysAhead * dayMs}
          now={now}
          limits={node.ratingMw !== null && (quantity === "netMw" || isGenerator) ? [node.ratingMw, -node.ratingMw] : []}
          timeZone={status.timeZone}
        />
      </div>
    </section>
  );
}

function Latest({ node, update, status }: Pick<Props, "node" | "update" | "status">): JSX.Element {
  const shown: [Quantity, string][] = node.kind === "generator" ? [["generationMw", "Export"]] : quantities;
  return (
    <div className="latest">
      <p className={isStale(update, status.now) ? "problem" : "quiet"}>{update?.time ? `Half-hour from ${localTime(update.time, status.timeZone)}` : "No value since yesterday"}</p>
      <dl>
        {shown.map(([quantity, name]) => <div key={quantity}><dt>{name}</dt><dd data-testid={quantity}>{mw(update?.[quantity])}</dd></div>)}
        {node.ratingMw !== null && update?.netMw != null && <div><dt>Loading</dt><dd>{percent(Math.abs(update.netMw) / node.ratingMw)}</dd></div>}
      </dl>
      {update?.flags.map((flag) => flag !== "missing" && <span key={flag} className={flag === "suspect" ? "badge warn" : "badge"} title={flagMeanings[flag]}>{flag}</span>)}
      <p className="downloads"><Download path={nodePath(node.id, "observations")}>Last week</Download><Download path={nodePath(node.id, "forecast")}>Forecast</Download></p>
    </div>
  );
}

function describe(node: NetworkNode): string {
  return [
    kindNames[node.kind],
    node.fuel,
    node.capacityMw !== null && `capacity ${node.capacityMw} MW`,
    node.kind === "generator" && !node.metered && "no meter",
    node.ratingMw !== null && `rating ${node.ratingMw} MW`,
    node.normallyOpen && "normally open",
  ].filter(Boolean).join(" · ");
}

function madeBy(forecast: Forecast, model: NodeModel | undefined, timeZone: string): string {
  const method = forecast.source.method === "sum" ? "sum of the nodes below" : `${forecast.source.method} model`;
  const correction = model?.volumeDays ? `, corrected over ${model.volumeDays} d and ${model.instantWeeks} wk` : "";
  return `Issued ${localTime(forecast.issued, timeZone)}: ${method}${correction}`;
}
