import { useState, type JSX } from "react";
import { get } from "../api/client";
import { useLoaded } from "../api/useLoaded";
import { fixed } from "../format";
import { chance, type Scenario } from "./types";

const mostListed = 30;

type Compared = { node: string; name: string } & Record<"basePeakMw" | "peakMw" | "baseRisk" | "risk", number | null>;

interface Props {
  scenario: Scenario;
  others: { id: string; name: string }[];
  revision: string;
  onSelect: (id: string) => void;
}

/** The nodes that a scenario touches, beside the live twin or another scenario. */
export function Comparison({ scenario, others, revision, onSelect }: Props): JSX.Element {
  const [other, setOther] = useState("");
  const { value, error } = useLoaded(`${scenario.id} ${other}`, revision, (signal) => get<{ items: Compared[] }>(`scenarios/${scenario.id}/comparison?with=${other}`, signal));
  return (
    <>
      <label className="field">
        Ten days, from
        <select value={other} onChange={({ target }) => setOther(target.value)}>
          <option value="">the live twin</option>
          {others.map(({ id, name }) => id !== scenario.id && <option key={id} value={id}>{name}</option>)}
        </select>
      </label>
      {error && <p role="alert" className="problem">{error.message}</p>}
      {value?.items.length === 0 ? <p className="quiet">It changes nothing.</p> : (
        <div className="scroll">
          <table aria-label="Comparison">
            <thead><tr><th>Node</th><th className="number">Peak MW</th><th className="number">Risk</th></tr></thead>
            <tbody>
              {value?.items.slice(0, mostListed).map((row) => (
                <tr key={row.node}>
                  <td className="clipped" title={row.name}><button type="button" className="link" onClick={() => onSelect(row.node)}>{row.name}</button></td>
                  <td className="number">{fixed(row.basePeakMw, 1)}→{fixed(row.peakMw, 1)}</td>
                  <td className="number">{chance(row.baseRisk) === chance(row.risk) ? chance(row.risk) : `${chance(row.baseRisk)}→${chance(row.risk)}`}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}
