import { useState, type JSX } from "react";
import { get } from "../api/client";
import type { TwinStatus } from "../api/types";
import type { Updates } from "../api/useLive";
import { useLoaded } from "../api/useLoaded";
import { dayMs } from "../format";
import type { Network } from "../network";
import { Choice } from "../shell/Choice";
import { NodeQualityView } from "./NodeQualityView";
import type { NodeQuality } from "./types";

interface Props {
  network: Network;
  status: TwinStatus;
  updates: Updates;
  selected: string | null;
  onSelect: (id: string) => void;
}

/** The metered nodes, worst first, beside the chosen one's flags. */
export function QualityScreen({ network, status, updates, selected, onSelect }: Props): JSX.Element {
  const [days, setDays] = useState(28);
  const [rulings, setRulings] = useState(0);
  const [firstShown, setFirstShown] = useState<string>();
  const from = Date.parse(status.now) - days * dayMs;
  const league = useLoaded(`${days}`, `${status.lastRun?.issued ?? ""} ${rulings}`, (signal) =>
    get<{ items: NodeQuality[]; meteredNodes: number }>(`data-quality?from=${new Date(from).toISOString()}`, signal));

  // The worst node is shown until one is chosen, and stays when the ranking changes under the reader.
  const worst = league.value?.items[0]?.node;
  if (firstShown === undefined && worst !== undefined) setFirstShown(worst);
  const node = network.find(selected) ?? network.find(firstShown ?? null);

  return (
    <>
      <nav aria-label="Worst nodes">
        <Choice label="Period" value={days} onChange={setDays} options={[[7, "7 days"], [28, "28 days"], [365, "A year"]]} />
        <p className={league.error ? "problem" : "quiet"}>
          {league.error?.message ?? (league.value ? `Share flagged or missing, worst first, of ${league.value.meteredNodes} metered nodes` : "Loading…")}
        </p>
        <ul>
          {league.value?.items.map((item) => (
            <li key={item.node} aria-current={item.node === node?.id}>
              <button type="button" className="entry league" data-node={item.node} title={`${item.name}: ${item.flagged} flagged, ${item.missing} missing`} onClick={() => onSelect(item.node)}>
                <span className="name">{item.name}</span>
                <span className="value">{item.commonestFlag}</span>
                <span className="value share">{(100 * item.badShare).toFixed(1)}%</span>
              </button>
            </li>
          ))}
        </ul>
      </nav>
      <main className="page">
        {node
          ? <NodeQualityView key={`${node.id} ${days}`} node={node} from={from} status={status} version={updates.get(node.id)?.version ?? 0} onRuled={() => setRulings(rulings + 1)} />
          : league.value && <p className="notice">No node has readings yet.</p>}
      </main>
    </>
  );
}
