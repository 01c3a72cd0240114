import type { JSX } from "react";
import type { TwinStatus } from "../api/types";
import { localTime } from "../format";
import { useTheme } from "../theme";
import { Choice } from "./Choice";

export const screens = [["map", "Control room"], ["flexibility", "Flexibility"], ["need", "Need"], ["reserve", "Reserve"], ["accuracy", "Forecast quality"], ["quality", "Data quality"], ["demand", "True demand"], ["feeds", "Feeds"], ["import", "Import"]] as const;
export type Screen = (typeof screens)[number][0];

interface Props {
  status: TwinStatus;
  connected: boolean;
  screen: Screen;
  onScreen: (screen: Screen) => void;
}

export function Header({ status, connected, screen, onScreen }: Props): JSX.Element {
  const pace = status.speed === null ? "" : status.speed === 0 ? " · clock held" : status.simulated ? ` · ${status.speed}× speed` : ` · replay at ${status.speed}×`;
  const [theme, setTheme] = useTheme();
  const failed = status.lastRun?.failedNodes ?? 0;
  return (
    <header>
      <h1>Twin</h1>
      <Choice label="Screen" value={screen} onChange={onScreen} options={screens} />
      {status.simulated && <span className="badge warn">Simulated data</span>}
      {!status.ready && <span className="badge">Loading history and making the first forecasts…</span>}
      {failed > 0 && <span className="badge bad">The last forecast run failed at {failed} nodes</span>}
      {status.alarm && <span role="alert" className="badge bad">{status.alarm}</span>}
      <span className="clock">{localTime(status.now, status.timeZone, true)}{pace}</span>
      <span role="status" className={`badge ${connected ? "good" : "bad"}`}>{connected ? "Live" : "Not connected: values may be old"}</span>
      <button type="button" className="link" aria-label={`Use the ${theme === "dark" ? "light" : "dark"} theme`} onClick={() => setTheme(theme === "dark" ? "light" : "dark")}>◐</button>
      <a href="/reference">API</a>
    </header>
  );
}
