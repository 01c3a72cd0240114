import { Fragment, useEffect, useState, type JSX } from "react";
import { get, send } from "../api/client";
import type { TwinStatus } from "../api/types";
import { useAction } from "../api/useAction";
import { useLoaded } from "../api/useLoaded";
import { fixed, localTime } from "../format";
import { Proposals } from "./Proposals";
import { WeatherScores } from "./WeatherScores";

interface Feed {
  name: string;
  state: string;
  lastSuccess: string | null;
  lagMinutes: number | null;
  calls: number;
  errors: number;
  lastError: string | null;
  lastErrorAt: string | null;
  pausedUntil: string | null;
  items: number;
  troubled: { label: string; newest: string | null; stale: boolean; fault: string | null }[];
}

const refreshMs = 3000;
const tones: Record<string, string> = { ok: "good", stale: "bad", failing: "warn", paused: "warn" };

function age(minutes: number | null): string {
  return minutes === null ? "–" : minutes < 120 ? `${minutes} min` : minutes < 48 * 60 ? `${fixed(minutes / 60, 0)} h` : `${fixed(minutes / 1440, 0)} days`;
}

/** How each feed stands, what NeRDA proposes, and how good each source of weather has been. */
export function FeedsScreen({ status }: { status: TwinStatus }): JSX.Element {
  const [tick, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick((count) => count + 1), refreshMs);
    return () => clearInterval(timer);
  }, []);
  const { value, error } = useLoaded("feeds", tick, (signal) => get<{ items: Feed[] }>("feeds", signal));
  const poll = useAction();
  const when = (time: string | null): string => (time ? localTime(time, status.timeZone) : "never");
  const on = value?.items.filter((feed) => feed.state !== "off").map((feed) => feed.name) ?? [];
  return (
    <main className="page wide">
      {(error ?? poll.problem) && <p role="alert" className="problem">{error?.message ?? poll.problem}</p>}
      {value && on.length === 0 && <p className="quiet">Every feed is off until it is configured, in the <code>settings.json</code> that <code>twin init</code> writes.</p>}
      <div className="scroll whole">
        <table aria-label="Feeds">
          <thead><tr><th>Feed</th><th>State</th><th>Last success</th>{["Lag", "Items", "Calls", "Errors"].map((heading) => <th key={heading} className="number">{heading}</th>)}<th>Last error</th><th /></tr></thead>
          <tbody>
            {value?.items.map((feed) => (
              <Fragment key={feed.name}>
                <tr>
                  <td>{feed.name}</td>
                  <td><span className={`badge ${tones[feed.state] ?? ""}`}>{feed.state}</span>{feed.pausedUntil && ` until ${when(feed.pausedUntil)}`}</td>
                  {feed.state === "off" ? <td colSpan={7} /> : (
                    <>
                      <td>{when(feed.lastSuccess)}</td>
                      {[age(feed.lagMinutes), fixed(feed.items, 0), fixed(feed.calls, 0), fixed(feed.errors, 0)].map((cell, column) => <td key={column} className="number">{cell}</td>)}
                      <td className="wraps quiet">{feed.lastError && `${when(feed.lastErrorAt)}: ${feed.lastError}`}</td>
                      <td><button type="button" className="action" onClick={() => poll.run(() => send("POST", `feeds/${feed.name}/polls`))}>Poll now</button></td>
                    </>
                  )}
                </tr>
                {feed.troubled.map((item, index) => (
                  <tr key={index}><td /><td colSpan={8} className="wraps caveat">{item.label}{item.stale && `, newest data ${when(item.newest)}`}{item.fault && `: ${item.fault}`}</td></tr>
                ))}
              </Fragment>
            ))}
          </tbody>
        </table>
      </div>
      {on.includes("nerda") && <Proposals revision={tick} />}
      {(on.includes("mosmix") || on.includes("open-meteo")) && <WeatherScores day={status.now.slice(0, 10)} />}
    </main>
  );
}
