import { useState, type JSX } from "react";
import { get } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { fixed, halfHourMs, localTime, pounds } from "../format";
import type { Network } from "../network";
import { useAddress } from "../shell/useAddress";
import { EventView, ScoreCells, ScoreHeadings } from "./EventView";
import type { EventSummary } from "./types";

/** The events below a node, newest first, above the chosen one. */
export function EventsView({ network, node, status }: { network: Network; node: NetworkNode; status: TwinStatus }): JSX.Element {
  const [chosen, choose] = useAddress("event");
  const [changes, setChanges] = useState(0);
  const { value, error } = useLoaded(node.id, `${status.now} ${changes}`, (signal) => get<{ items: EventSummary[]; total: number }>(`flexibility/events?node=${encodeURIComponent(node.id)}`, signal));
  const shown = chosen ?? value?.items[0]?.id;
  if (!value) return <p className="notice" role={error && "alert"}>{error?.message ?? "Loading…"}</p>;
  if (shown === undefined) return <p className="notice">There have been no events here in the last year.</p>;
  return (
    <>
      <div className="scroll league-table">
        <table aria-label="Events">
          <thead>
            <tr>
              <th>Start</th><th>At</th><th>Terms</th><th>Status</th><th className="number">Expected kWh</th><th className="number">Delivered kWh</th><th className="number">Paid</th><ScoreHeadings />
            </tr>
          </thead>
          <tbody>
            {value.items.map(({ id, terms, ...event }) => (
              <tr key={id} aria-current={id === shown}>
                <td><button type="button" className="link" onClick={() => choose(id)}>{localTime(terms.start, status.timeZone)}</button></td>
                <td className="clipped" title={network.nameOf(event.node)}>{network.nameOf(event.node)}</td>
                <td>{terms.direction} {(Date.parse(terms.end) - Date.parse(terms.start)) / (2 * halfHourMs)} h, £{terms.priceGbpKwh}</td>
                <td>{event.status}</td>
                <td className="number">{fixed(event.expectedKwh, 1)}</td>
                <td className="number">{fixed(event.deliveredKwh, 1)}</td>
                <td className="number">{pounds(event.paymentGbp)}</td>
                <ScoreCells scores={event.scores} />
              </tr>
            ))}
          </tbody>
        </table>
        {value.total > value.items.length && <p className="quiet">The newest {value.items.length} of {value.total}.</p>}
      </div>
      <EventView id={shown} network={network} status={status} onChanged={() => setChanges(changes + 1)} />
    </>
  );
}
