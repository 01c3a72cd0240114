import { useState, type JSX } from "react";
import type { NetworkNode, TwinStatus } from "../api/types";
import { dayMs, iso } from "../format";
import type { Network } from "../network";
import { NumberField } from "../shell/NumberField";
import { TimePicker } from "../shell/TimePicker";
import { eventTypes } from "./eventTypes";
import type { ScenarioEvent, Size } from "./types";

const mostNeighbours = 200;

interface Props {
  network: Network;
  node: NetworkNode;
  status: TwinStatus;
  busy: boolean;
  onAdd: (event: ScenarioEvent) => void;
}

/** An event at the chosen node, of any type that can happen there. */
export function EventForm({ network, node, status, busy, onAdd }: Props): JSX.Element {
  const now = Date.parse(status.now);
  const [chosenType, setType] = useState<string>();
  const [from, setFrom] = useState(now + dayMs / 8);
  const [to, setTo] = useState(now + dayMs / 8 + dayMs);
  const [sizes, setSizes] = useState<Partial<Record<Size, number>>>({});
  const [option, setOption] = useState<string>();
  const [targets, setTargets] = useState<{ node?: string; percent?: number }[]>([{ percent: 100 }]);
  const fitting = eventTypes.filter(({ fits }) => fits(node));
  const kind = fitting.find(({ type }) => type === chosenType) ?? fitting[0];
  const options = kind?.type === "newConnection" ? ["solar", "wind", "chp", "hydro"] : kind?.type === "flexibilityEvent" ? ["down", "up"] : [];
  const choice = options.find((one) => one === option) ?? options[0];
  const neighbours = kind?.type === "loadTransfer" ? neighboursOf(network, node) : [];
  const targetOf = (id: string | undefined): string => (neighbours.find((one) => one.id === id) ?? neighbours[0])?.id ?? "";

  const add = (): void => onAdd({
    type: kind?.type ?? "",
    node: node.id,
    from: iso(from),
    to: iso(to),
    ...Object.fromEntries(kind?.sizes.map(([size, , , usual]) => [size, sizes[size] ?? usual]) ?? []),
    ...(choice && { [kind?.type === "newConnection" ? "fuel" : "direction"]: choice }),
    ...(kind?.type === "loadTransfer" && { targets: targets.map((target) => ({ node: targetOf(target.node), share: (target.percent ?? 0) / 100 })) }),
  });
  return (
    <form className="card" action={add}>
      <h3>What if, at {node.name}</h3>
      <div className="row">
        <select aria-label="Type of event" value={kind?.type} onChange={({ target }) => { setType(target.value); setSizes({}); }}>
          {fitting.map(({ type, name }) => <option key={type} value={type}>{name}</option>)}
        </select>
        {choice && <select aria-label="Fuel or direction" value={choice} onChange={({ target }) => setOption(target.value)}>{options.map((one) => <option key={one}>{one}</option>)}</select>}
      </div>
      {kind?.sizes.map(([size, label, unit, usual]) => <NumberField key={size} label={label} unit={unit} value={sizes[size] ?? usual} onChange={(value) => setSizes({ ...sizes, [size]: value })} />)}
      {kind?.type === "loadTransfer" && (
        <>
          {targets.map((target, index) => (
            <div key={index} className="row">
              <NumberField label="Move" unit="% to" value={target.percent} onChange={(percent) => setTargets(targets.with(index, { ...target, percent }))} />
              <select aria-label="Neighbour" value={targetOf(target.node)} onChange={(change) => setTargets(targets.with(index, { ...target, node: change.target.value }))}>
                {neighbours.map((one) => <option key={one.id} value={one.id}>{one.name}</option>)}
              </select>
            </div>
          ))}
          <div className="row">
            <button type="button" className="link" onClick={() => setTargets([...targets, {}])}>Another neighbour</button>
            {targets.length > 1 && <button type="button" className="link" onClick={() => setTargets(targets.slice(0, -1))}>One fewer</button>}
          </div>
        </>
      )}
      <TimePicker label="From" value={from} from={now} days={10} timeZone={status.timeZone} onChange={setFrom} />
      <TimePicker label="Until" value={to} from={now} days={11} timeZone={status.timeZone} onChange={setTo} />
      <button type="submit" className="action primary" disabled={busy}>Add the event</button>
    </form>
  );
}

/** Those of its kind, or for a generator any that can take it, nearest in the network first. */
function neighboursOf(network: Network, node: NetworkNode): NetworkNode[] {
  const near = new Set(network.ancestorsOf(node).reverse().flatMap((above) => network.subtreeOf(above.id)).concat(network.nodes));
  return [...near].filter((other) => other !== node && (node.kind === "generator" ? other.kind !== "generator" : other.kind === node.kind)).slice(0, mostNeighbours);
}
