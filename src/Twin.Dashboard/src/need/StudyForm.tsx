import { useState, type JSX } from "react";
import { get, post, request } from "../api/client";
import { useAction } from "../api/useAction";
import { useLoaded } from "../api/useLoaded";
import { NumberField } from "../shell/NumberField";
import type { Pathway, Study } from "./types";

const [observed, today] = ["observed", "today"];
const fileKinds = [["scenarios", "Scenario tables"], ["heat", "Heat-pump trial or shapes"], ["ev", "EV trial or profiles"]] as const;

/** Starts a study, and takes the files that studies draw on. */
export function StudyForm({ node, onStarted }: { node: string; onStarted: (id: string) => void }): JSX.Element {
  const [uploads, setUploads] = useState(0);
  const { value: inputs } = useLoaded("inputs", uploads, (signal) => get<{ files: string[]; pathways: Pathway[] }>("need/inputs", signal));
  const [basis, setBasis] = useState(observed);
  const [year, setYear] = useState<number | undefined>(2035);
  const [batteryMw, setBatteryMw] = useState<number>();
  const [batteryMwh, setBatteryMwh] = useState<number>();
  const action = useAction();
  const pathway = basis.startsWith("=") ? basis.slice(1) : undefined;
  const start = async (): Promise<void> =>
    onStarted((await post<Study>("need/studies", { node, observed: basis === observed, pathways: pathway ? [pathway] : [], years: pathway && year ? [year] : [], batteryMw, batteryMwh })).id);
  const upload = async (kind: string, files: File[]): Promise<void> => {
    const body = new FormData();
    for (const file of files) body.append("files", file);
    await request(`need/inputs/${kind}`, { method: "POST", body });
    setUploads(uploads + 1);
  };
  return (
    <section>
      <div className="panel-title">
        <label className="field">
          Study
          <select value={basis} onChange={({ target }) => setBasis(target.value)}>
            <option value={observed}>The days as observed</option>
            <option value={today}>Today, in every year's weather</option>
            {inputs?.pathways.map(({ name }) => <option key={name} value={`=${name}`}>{name}</option>)}
            {(inputs?.pathways.length ?? 0) > 1 && <option value="=all">Every pathway</option>}
          </select>
        </label>
        {pathway && <NumberField label="Year" unit="" step={1} value={year} onChange={setYear} />}
        <NumberField label="Battery" unit="MW" placeholder="none" value={batteryMw} onChange={setBatteryMw} />
        <NumberField label="holding" unit="MWh" value={batteryMwh} onChange={setBatteryMwh} />
        <button type="button" className="action primary" disabled={action.busy} onClick={() => action.run(start)}>Start</button>
      </div>
      <details>
        <summary className="quiet">Files for future pathways: {inputs?.files.length ? inputs.files.join(", ") : "none yet"}</summary>
        {fileKinds.map(([kind, label]) => (
          <p key={kind}><label>{label} <input type="file" multiple onChange={({ target }) => action.run(() => upload(kind, [...(target.files ?? [])]))} /></label></p>
        ))}
      </details>
      {action.problem && <p role="alert" className="problem">{action.problem}</p>}
    </section>
  );
}
