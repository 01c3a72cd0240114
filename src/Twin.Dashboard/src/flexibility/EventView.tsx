import { useMemo, type JSX } from "react";
import { get, send } from "../api/client";
import type { TwinStatus } from "../api/types";
import { useAction } from "../api/useAction";
import { useLoaded } from "../api/useLoaded";
import { fanCurves } from "../charts/fan";
import { TimeChart, type Curve } from "../charts/TimeChart";
import { fixed, halfHourMs, localTime, percent, pounds } from "../format";
import type { Network } from "../network";
import { byTime, colours } from "../node/curves";
import { Download } from "../shell/Download";
import type { EventDetail, ResponseScores } from "./types";

const forecastKinds = { dispatch: "against the forecast made at dispatch", hindcast: "against a model that had not seen it", none: "with no forecast" };

export function ScoreHeadings(): JSX.Element {
  return <><th className="number">MAE kW</th><th className="number" title="Share of half-hours inside the 90% band">In band</th></>;
}

export function ScoreCells({ scores }: { scores: ResponseScores | null }): JSX.Element {
  const more = scores?.maeMw == null ? undefined : `MAPE ${fixed(scores.mape, 1)}%, pinball ${fixed(1000 * (scores.pinballMw ?? 0), 1)} kW`;
  return <><td className="number" title={more}>{fixed(scores?.maeMw == null ? null : 1000 * scores.maeMw, 1)}</td><td className="number">{scores?.coverage90 == null ? "–" : percent(scores.coverage90)}</td></>;
}

/** One event: what was measured against what was expected, and what each provider is paid. */
export function EventView({ id, network, status, onChanged }: { id: string; network: Network; status: TwinStatus; onChanged: () => void }): JSX.Element {
  const path = `flexibility/events/${encodeURIComponent(id)}`;
  const cancel = useAction();
  const { value, error } = useLoaded(id, `${status.now} ${String(cancel.busy)}`, (signal) => get<EventDetail>(path, signal));
  const curves = useMemo((): Curve[] => [
    ...(value?.forecast ? fanCurves(value.points, (point, key) => point.responseMw[key], "Expected") : []),
    { label: "Measured", colour: colours.ink, values: byTime(value?.points, (point) => point.measuredMw) },
  ], [value]);
  if (!value) return <p className="notice" role={error && "alert"}>{error?.message ?? "Loading…"}</p>;

  const { summary, points } = value;
  return (
    <section aria-label="Event">
      <div className="panel-title">
        <h3>Turn {summary.terms.direction} at {network.nameOf(summary.node)}, {localTime(summary.terms.start, status.timeZone)}</h3>
        <span className={`badge ${summary.status === "settled" ? "good" : ""}`} data-testid="event-status">{summary.status}</span>
        <span className="quiet grow">{forecastKinds[value.forecast ?? "none"]}</span>
        <span>
          {summary.status === "scheduled" && <button type="button" className="action" onClick={() => cancel.run(() => send("DELETE", path).then(onChanged))}>Cancel the event</button>}
          <Download path={path} />
        </span>
      </div>
      {cancel.problem && <p role="alert" className="problem">{cancel.problem}</p>}
      {[...value.notes, ...(summary.shortfallKwh ? [`The request is ${fixed(summary.shortfallKwh, 1)} kWh more than providers are expected to have.`] : [])].map((note) => <p key={note} className="caveat">{note}</p>)}
      <div className="side-by-side">
        <div className="page-chart">
          <TimeChart label="Measured and expected change in demand" curves={curves} from={Date.parse(points[0]?.time ?? "")} to={Date.parse(points.at(-1)?.time ?? "") + halfHourMs} timeZone={status.timeZone} />
        </div>
        <div className="scroll tables">
          <table aria-label="Settlement">
            <thead><tr><th>Provider</th><th className="number">Asked kWh</th><th className="number">Delivered kWh</th><th className="number">Paid</th><th className="number">Revision</th></tr></thead>
            <tbody>
              {value.providers.map((share) => (
                <tr key={share.provider}>
                  <td>{share.provider}</td><td className="number">{fixed(share.askedKwh, 1)}</td><td className="number">{fixed(share.deliveredKwh, 1)}</td>
                  <td className="number">{pounds(share.paymentGbp)}</td><td className="number">{fixed(share.revision, 0)}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {value.segments.length > 0 && (
            <table aria-label="Segments">
              <thead><tr><th>Segment</th><th className="number">Expected kWh</th><th className="number">Measured kWh</th><ScoreHeadings /></tr></thead>
              <tbody>
                {value.segments.map((part) => (
                  <tr key={part.segment}>
                    <td title={`${fixed(part.count, 0)} homes`}>{part.segment}</td><td className="number">{fixed(part.expectedKwh, 1)}</td><td className="number">{fixed(part.measuredKwh, 1)}</td><ScoreCells scores={part.scores} />
                  </tr>
                ))}
              </tbody>
            </table>
          )}
        </div>
      </div>
    </section>
  );
}
