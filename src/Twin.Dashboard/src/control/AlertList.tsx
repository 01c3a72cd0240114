import { useState, type JSX } from "react";
import { send } from "../api/client";
import { useAction } from "../api/useAction";
import type { Loaded } from "../api/useLoaded";
import { clockTime, localTime, mw } from "../format";
import { chance, type Alert } from "./types";

export interface Alerts {
  items: Alert[];
  total: number;
  unacknowledged: number;
}

interface Props {
  alerts: Loaded<Alerts>;
  /** A scenario's alerts cannot be acknowledged. */
  isLive: boolean;
  selected: string | null;
  timeZone: string;
  onShow: (alert: Alert) => void;
  onRemedy: (alert: Alert, risk: number) => Promise<void>;
  onChanged: () => void;
}

export function AlertList({ alerts: { value, error }, isLive, selected, timeZone, onShow, onRemedy, onChanged }: Props): JSX.Element {
  const [risk, setRisk] = useState(0.05);
  const { run, busy, problem } = useAction();
  return (
    <>
      <label className="field">
        Remedies accept a risk of
        <select value={risk} onChange={({ target }) => setRisk(Number(target.value))}>{[0.01, 0.05, 0.1, 0.25].map((option) => <option key={option} value={option}>{100 * option}%</option>)}</select>
      </label>
      {(problem ?? error) && <p role="alert" className="problem">{problem ?? error?.message}</p>}
      {!value ? !error && <p className="quiet">Loading…</p> : value.total === 0 && <p className="quiet">No rated node has a 5% chance of passing its limit in the next ten days.</p>}
      <ul className="cards" aria-label="Alerts" aria-busy={busy}>
        {value?.items.map((alert) => (
          <li key={alert.id} className={alert.acknowledgedBy ? "card seen" : "card"} aria-current={alert.node === selected} data-alert={alert.id}>
            <div className="row">
              <button type="button" className="link grow" onClick={() => onShow(alert)}><strong>{alert.name}</strong></button>
              <span className={`badge ${["", "", "warn", "bad"][alert.severity] ?? ""}`} title="The highest chance of passing the limit">{chance(alert.risk)}</span>
            </div>
            <span>{localTime(alert.from, timeZone)} to {clockTime(alert.to, timeZone)}</span>
            <span className="quiet">{alert.direction === "import" ? "Import" : "Export"} {mw(alert.flowMw)}, limit {mw(alert.limitMw)}</span>
            <div className="row">
              <button type="button" className="action" disabled={busy} onClick={() => run(() => onRemedy(alert, risk))}>Find a remedy</button>
              {alert.acknowledgedBy ? <span className="quiet">Seen by {alert.acknowledgedBy}</span>
                : isLive && <button type="button" className="action" onClick={() => run(() => send("POST", `alerts/${encodeURIComponent(alert.id)}/acknowledgement`).then(onChanged))}>Acknowledge</button>}
            </div>
          </li>
        ))}
      </ul>
      {value && value.total > value.items.length && <p className="quiet">The first {value.items.length} of {value.total}.</p>}
    </>
  );
}
