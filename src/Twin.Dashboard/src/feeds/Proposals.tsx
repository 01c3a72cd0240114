import type { JSX } from "react";
import { get, send } from "../api/client";
import { useAction } from "../api/useAction";
import { useLoaded } from "../api/useLoaded";
import { Download } from "../shell/Download";

interface Proposed {
  items: { signal: string; node: string; unit: string; reason: string }[];
  notes: string[];
}

const path = "feeds/nerda/proposals";
const mostShown = 200;

/** The mapping that NeRDA's discovery proposes, to accept by node or whole. */
export function Proposals({ revision }: { revision: number }): JSX.Element {
  const action = useAction();
  const { value } = useLoaded(path, `${revision} ${String(action.busy)}`, (signal) => get<Proposed>(path, signal));
  const accept = (query: string): void => action.run(() => send("POST", `${path}/acceptance${query}`));
  return (
    <section>
      <div className="controls">
        <h3>NeRDA's proposed mapping</h3>
        <span className="quiet grow">{value?.items.length ? `${value.items.length} signals. Check the sign of each flow once it has data.` : "Nothing is waiting."}</span>
        {!!value?.items.length && <span><Download path={path}>CSV to edit and import</Download><button type="button" className="action primary" onClick={() => accept("")}>Accept all</button></span>}
      </div>
      {action.problem && <p role="alert" className="problem">{action.problem}</p>}
      {!!value?.items.length && (
        <div className="scroll seasons">
          <table aria-label="Proposed mapping">
            <thead><tr><th>Node</th><th>Signal</th><th>Unit</th><th>Why</th><th /></tr></thead>
            <tbody>
              {value.items.slice(0, mostShown).map((item, index) => (
                <tr key={index}>
                  <td>{item.node}</td><td>{item.signal}</td><td>{item.unit}</td><td className="wraps">{item.reason}</td>
                  <td>{item.node !== value.items[index - 1]?.node && <button type="button" className="action" onClick={() => accept(`?node=${encodeURIComponent(item.node)}`)}>Accept this node</button>}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {!!value?.notes.length && <details><summary>What was left out ({value.notes.length})</summary>{value.notes.map((note, index) => <p key={index} className="quiet">{note}</p>)}</details>}
    </section>
  );
}
