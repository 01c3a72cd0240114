import { useState, type JSX } from "react";
import { get, post, send } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useAction } from "../api/useAction";
import { useLoaded } from "../api/useLoaded";
import { localTime } from "../format";
import type { Network } from "../network";
import { Comparison } from "./Comparison";
import { EventForm } from "./EventForm";
import { nameOf, sizesOf } from "./eventTypes";
import type { Scenario, ScenarioEvent } from "./types";

interface Props {
  network: Network;
  node: NetworkNode | undefined;
  status: TwinStatus;
  scenario: Scenario | undefined;
  revision: string;
  onOpen: (id: string | null) => void;
  onSelect: (id: string) => void;
  onChanged: () => void;
}

export function ScenarioEditor({ network, node, status, scenario, revision, onOpen, onSelect, onChanged }: Props): JSX.Element {
  const { run, busy, problem } = useAction();
  const [name, setName] = useState<string>();
  const all = useLoaded("scenarios", revision, (signal) => get<{ items: { id: string; name: string }[] }>("scenarios", signal)).value?.items ?? [];
  const path = `scenarios/${scenario?.id ?? ""}`;
  const change = (method: string, rest: string, body?: unknown): void => run(() => send(method, path + rest, body).then(onChanged));
  const open = (route: string, body: unknown): void => run(async () => onOpen((await post<Scenario>(route, body)).id));
  const add = (event: ScenarioEvent): void => (scenario ? change("POST", "/events", event) : open("scenarios", { name: `${nameOf(event)} at ${network.nameOf(event.node)}`.slice(0, 200), events: [event] }));
  const rename = (): void => {
    if (name !== undefined && name !== scenario?.name) change("PATCH", "", { name });
    setName(undefined);
  };
  const canDispatch = scenario?.events.some(({ event, dispatched }) => !dispatched && ["flexibilityEvent", "curtailment"].includes(event.type));

  return (
    <>
      {problem && <p role="alert" className="problem">{problem}</p>}
      {canDispatch && <button type="button" className="action primary" disabled={busy} onClick={() => change("POST", "/dispatch")}>Dispatch for real</button>}
      <select aria-label="Scenario" value={scenario?.id ?? ""} onChange={({ target }) => onOpen(target.value || null)}>
        <option value="">The live twin</option>
        {all.map((one) => <option key={one.id} value={one.id}>{one.name}</option>)}
      </select>
      {scenario && (
        <>
          <ul className="cards" aria-label="Events of the scenario">
            {scenario.events.map(({ number, event, dispatched, note }) => (
              <li key={number} className="card">
                <div className="row">
                  <button type="button" className="link grow" onClick={() => onSelect(event.node)}>{nameOf(event)} at {network.nameOf(event.node)}</button>
                  {!dispatched && <button type="button" className="close" aria-label={`Remove event ${number}`} onClick={() => change("DELETE", `/events/${number}`)}>×</button>}
                </div>
                <span>{sizesOf(event, network)}</span>
                <span className="quiet">{event.from ? localTime(event.from, status.timeZone) : "Always"}{event.to && ` to ${localTime(event.to, status.timeZone)}`}</span>
                {note && <span className="caveat">No effect: {note}.</span>}
                {dispatched && (
                  <span className="row">
                    <span className="badge good">dispatched</span>
                    {event.type === "flexibilityEvent" && <a href={`#screen=flexibility&tab=events&node=${encodeURIComponent(event.node)}&event=${scenario.id}-${number}`}>Follow its settlement</a>}
                  </span>
                )}
              </li>
            ))}
          </ul>
          <Comparison scenario={scenario} others={all} revision={revision} onSelect={onSelect} />
        </>
      )}
      {node ? <EventForm network={network} node={node} status={status} busy={busy} onAdd={add} /> : <p className="quiet">Choose a node to try an event there. Nothing in a scenario changes the live twin.</p>}
      {scenario && (
        <div className="card">
          <input aria-label="Name of the scenario" value={name ?? scenario.name} onChange={({ target }) => setName(target.value)} onBlur={rename} onKeyDown={({ key }) => key === "Enter" && rename()} />
          <label><input type="checkbox" checked={scenario.expiresAt === null} onChange={({ target }) => change("PATCH", "", { saved: target.checked })} /> Keep it beyond 24 hours</label>
          <label>
            <input type="checkbox" checked={scenario.pinned !== null} onChange={({ target }) => change("PATCH", "", { pinned: target.checked ? "latest" : "live" })} />{" "}
            {scenario.pinned ? `Pinned to ${localTime(scenario.pinned, status.timeZone)}` : "Pin it to the latest run"}
          </label>
          <div className="row">
            <button type="button" className="action" disabled={scenario.events.length === 0} onClick={() => change("POST", "/undo")}>Undo</button>
            <button type="button" className="action" onClick={() => open(`${path}/fork`, {})}>Fork</button>
            <button type="button" className="action" onClick={() => run(() => send("DELETE", path).then(() => onOpen(null)))}>Delete</button>
          </div>
        </div>
      )}
    </>
  );
}
