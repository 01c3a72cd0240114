import type { JSX } from "react";
import { get } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { fixed } from "../format";
import type { Network } from "../network";
import { Choice } from "../shell/Choice";
import { useAddress } from "../shell/useAddress";
import { EventsView } from "./EventsView";
import { ResponseView } from "./ResponseView";
import { className, type Assets } from "./types";

/** What is out there below a node: what it would shift at a price, and what it has delivered. */
export function FlexibilityView({ network, node, status }: { network: Network; node: NetworkNode; status: TwinStatus }): JSX.Element {
  const [tab, setTab] = useAddress("tab");
  const [, setEvent] = useAddress("event");
  const { value: assets, error } = useLoaded(node.id, `${status.now} ${String(status.ready)}`, (signal) => get<Assets>(`assets?node=${encodeURIComponent(node.id)}`, signal));
  const showEvent = (id: string): void => {
    setEvent(id);
    setTab("events");
  };
  return (
    <>
      <div className="panel-title">
        <h2>{node.name}</h2>
        <span className="quiet grow" data-testid="assets">{assets?.assetClasses.map((part) => `${className(part.assetClass)}: ${fixed(part.count, 0)}`).join(" · ")}</span>
        <Choice label="Flexibility" value={tab === "events" ? "events" : "ask"} onChange={setTab} options={[["ask", "Ask"], ["events", "Events"]]} />
      </div>
      {error ? <p role="alert" className="problem">{error.message}</p>
        : !assets ? <p className="notice">Loading…</p>
        : assets.count === null ? <p className="notice">There are too few homes below this node to be shown. Choose one further up.</p>
        : assets.count === 0 ? <p className="notice">No provider has units at or below this node.</p>
        : tab === "events" ? <EventsView network={network} node={node} status={status} />
        : <ResponseView node={node} status={status} onDispatched={showEvent} />}
    </>
  );
}
