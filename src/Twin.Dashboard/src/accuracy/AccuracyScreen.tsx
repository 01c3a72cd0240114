import { useState, type JSX } from "react";
import { get } from "../api/client";
import type { NodeKind, TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { dayMs, kindNames } from "../format";
import type { Network } from "../network";
import { Choice } from "../shell/Choice";
import { Download } from "../shell/Download";
import { NodeAccuracy } from "./NodeAccuracy";
import { columns, horizonName, horizons, ScoreCells, scored, type Scores } from "./scores";

interface League {
  horizon: number;
  scoredNodes: number;
  items: { node: string; name: string; kind: NodeKind; scores: Scores }[];
}

interface Props {
  network: Network;
  status: TwinStatus;
  selected: string | null;
  onSelect: (id: string) => void;
}

/** A league table of how well each node has been forecast, above the chosen node's scores. */
export function AccuracyScreen({ network, status, selected, onSelect }: Props): JSX.Element {
  const [days, setDays] = useState(28);
  const [model, setModel] = useState("best");
  const [kind, setKind] = useState("");
  const [chosenHorizon, setHorizon] = useState<number>();
  const [order, setOrder] = useState<{ key: keyof Scores; sign: number }>({ key: "mapeStar", sign: -1 });
  const from = new Date(Date.parse(status.now) - days * dayMs).toISOString();
  const pathAt = (horizon: number): string => `forecast-quality?from=${from}&model=${model}&horizon=${horizon}&limit=500${kind && `&kind=${kind}`}`;

  // On a twin's first day, only the same day's forecasts have met their outturn.
  const { value: league, error } = useLoaded(`${days} ${model} ${kind} ${chosenHorizon ?? ""}`, status.now, async (signal) => {
    const asked = await get<League>(pathAt(chosenHorizon ?? 1), signal);
    return asked.scoredNodes > 0 || chosenHorizon !== undefined ? asked : get<League>(pathAt(0), signal);
  });
  const horizon = chosenHorizon ?? league?.horizon ?? 1;
  const rows = league?.items.toSorted((a, b) => {
    const [first, second] = [a.scores[order.key], b.scores[order.key]];
    return first === null || second === null ? Number(first === null) - Number(second === null) : order.sign * (first - second);
  });
  const node = network.find(selected) ?? network.find(league?.items[0]?.node ?? null);

  return (
    <main className="page wide">
      <div className="controls">
        <Choice label="Period" value={days} onChange={setDays} options={[[7, "7 days"], [28, "28 days"], [365, "A year"]]} />
        <Choice label="Forecast" value={model} onChange={setModel} options={scored.map(([name, text]) => [name, text] as const)} />
        <select aria-label="Horizon" value={horizon} onChange={(event) => setHorizon(Number(event.target.value))}>
          {horizons.map((option) => <option key={option} value={option}>{horizonName(option)}</option>)}
        </select>
        <select aria-label="Kind of node" value={kind} onChange={(event) => setKind(event.target.value)}>
          <option value="">All kinds</option>
          {Object.entries(kindNames).map(([value, text]) => value !== "portfolio" && <option key={value} value={value}>{text}</option>)}
        </select>
        <span className="quiet grow">{league && league.scoredNodes > league.items.length && `The worst ${league.items.length} of `}{league && `${league.scoredNodes} nodes scored`}</span>
        <span><Download path={pathAt(horizon)}>This table</Download><Download path="forecasts">All forecasts</Download></span>
      </div>
      {error && <p role="alert" className="problem">{error.message}</p>}
      {!rows ? !error && <p className="notice">Loading…</p>
        : rows.length === 0 ? <p className="notice">No such forecast has met its outturn yet. Scores are worked out after each forecast run.</p>
        : (
          <div className="scroll league-table">
            <table aria-label="League table">
              <thead>
                <tr>
                  <th>Node</th><th>Kind</th>
                  {columns.map(({ key, heading, meaning }) => (
                    <th key={key} className="number" aria-sort={key !== order.key ? undefined : order.sign < 0 ? "descending" : "ascending"}>
                      <button type="button" className="sort" title={meaning} onClick={() => setOrder({ key, sign: key === order.key ? -order.sign : -1 })}>{heading}</button>
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {rows.map((row) => (
                  <tr key={row.node} aria-current={row.node === node?.id}>
                    <td><button type="button" className="link" data-node={row.node} onClick={() => onSelect(row.node)}>{row.name}</button></td>
                    <td>{kindNames[row.kind]}</td>
                    <ScoreCells scores={row.scores} />
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        )}
      {node && !!rows?.length && <NodeAccuracy node={node} from={from} days={days} model={model} horizon={horizon} />}
    </main>
  );
}
