import { useEffect, useState, type JSX } from "react";
import { get, send } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useAction } from "../api/useAction";
import { useLoaded } from "../api/useLoaded";
import { localTime } from "../format";
import { useAddress } from "../shell/useAddress";
import { StudyForm } from "./StudyForm";
import { StudyResultView } from "./StudyResultView";
import type { Study } from "./types";

const pollMs = 1000;

function title({ request }: Study): string {
  return request.observed ? "As observed" : request.pathways.length ? `${request.pathways.join(", ")} in ${request.years.join(", ")}` : "Today, rescaled";
}

/** A node's studies, above the result of the chosen one. */
export function Studies({ node, status }: { node: NetworkNode; status: TwinStatus }): JSX.Element {
  const [chosen, choose] = useAddress("study");
  const [revision, setRevision] = useState(0);
  const { value, error } = useLoaded(node.id, `${revision} ${chosen ?? ""}`, (signal) => get<{ items: Study[] }>(`need/studies?node=${encodeURIComponent(node.id)}`, signal));
  const action = useAction();
  const change = (method: string, path: string): void => action.run(async () => {
    await send(method, `need/studies/${path}`);
    setRevision((last) => last + 1);
  });
  useEffect(() => {
    if (!value?.items.some(({ state }) => state === "running")) return;
    const timer = setTimeout(() => setRevision((last) => last + 1), pollMs);
    return () => clearTimeout(timer);
  }, [value, error]);

  const shown = value?.items.find(({ id }) => id === chosen) ?? value?.items[0];
  const problem = action.problem ?? error?.message;
  return (
    <>
      <StudyForm node={node.id} onStarted={choose} />
      {problem && <p role="alert" className="problem">{problem}</p>}
      {!shown ? <p className="notice">{value ? "This node has no studies yet." : "Loading…"}</p> : (
        <div className="scroll seasons">
          <table aria-label="Studies">
            <thead><tr><th>Study</th><th>Started</th><th>State</th><th /></tr></thead>
            <tbody>
              {value?.items.map((study) => (
                <tr key={study.id} aria-current={study === shown}>
                  <td><button type="button" className="link" onClick={() => choose(study.id)}>{title(study)}</button></td>
                  <td>{localTime(study.created, status.timeZone)}</td>
                  <td>{study.state === "running" ? <><progress value={study.progress} aria-label="Progress" /> {study.detail}</> : study.state}</td>
                  <td className="number">
                    {study.state === "running"
                      ? <button type="button" className="action" onClick={() => change("POST", `${study.id}/cancellation`)}>Cancel</button>
                      : <button type="button" className="action" onClick={() => change("DELETE", study.id)}>Delete</button>}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {shown?.state === "failed" && <p role="alert" className="problem">{shown.detail}</p>}
      {shown?.state === "done" && <StudyResultView key={shown.id} id={shown.id} />}
    </>
  );
}
