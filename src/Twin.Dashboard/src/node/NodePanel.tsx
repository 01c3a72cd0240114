import type { JSX } from "react";
import { nodePath } from "../api/client";
import type { NetworkNode, NodeUpdate, TwinStatus } from "../api/types";
import { inScenario } from "../control/types";
import { clockTime, kindNames, localTime, mw, percent } from "../format";
import { isStale } from "../loading";
import type { Network } from "../network";
import { Download } from "../shell/Download";
import type { Quantity } from "./curves";
import { NodeChart, quantities } from "./NodeChart";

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
  scenario: string | null;
  /** Changes whenever the scenario, or what has been dispatched, may have. */
  revision: string;
  /** The time that the map shows; null for the present. */
  time: number | null;
  onSelect: (id: string | null) => void;
}

export function NodePanel({ network, node, update, status, scenario, revision, time, onSelect }: Props): JSX.Element {
  return (
    <section className="panel" aria-label={node.name}>
      <div className="panel-title">
        <h2>{node.name}</h2>
        <span className="quiet grow">{describe(node)}</span>
        <span className="path">
          {network.ancestorsOf(node).slice(-2).map((above) => <button key={above.id} type="button" onClick={() => onSelect(above.id)}>{above.name}</button>)}
        </span>
        <span><Download path={nodePath(node.id, "observations")}>Week</Download><Download path={inScenario(nodePath(node.id, "forecast"), scenario)}>Forecast</Download></span>
        <button type="button" className="close" aria-label="Close" onClick={() => onSelect(null)}>×</button>
      </div>
      <Latest node={node} update={update} status={status} />
      <NodeChart node={node} update={update} status={status} scenario={scenario} revision={revision} time={time} />
    </section>
  );
}

function Latest({ node, update, status }: Pick<Props, "node" | "update" | "status">): JSX.Element {
  const shown: [Quantity, string][] = node.kind === "generator" ? [["generationMw", "Export"]] : quantities;
  return (
    <div className="latest">
      <p className={isStale(update, status.now) ? "problem" : "quiet"}>{update?.time ? `Live, ${isStale(update, status.now) ? `stale since ${localTime(update.time, status.timeZone)}` : clockTime(update.time, status.timeZone)}` : "No value since yesterday"}</p>
      <dl>
        {shown.map(([quantity, name]) => <div key={quantity}><dt>{name}</dt><dd data-testid={quantity}>{mw(update?.[quantity])}</dd></div>)}
        {node.ratingMw !== null && update?.netMw != null && <div><dt>Loading</dt><dd>{percent(Math.abs(update.netMw) / node.ratingMw)}</dd></div>}
      </dl>
      {update?.flags.map((flag) => flag !== "missing" && <span key={flag} className={flag === "suspect" ? "badge warn" : "badge"} title={flagMeanings[flag]}>{flag}</span>)}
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
