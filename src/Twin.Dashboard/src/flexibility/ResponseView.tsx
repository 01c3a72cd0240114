import { useMemo, useState, type JSX } from "react";
import { get, post } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useAction } from "../api/useAction";
import { useLoaded } from "../api/useLoaded";
import { fanCurves } from "../charts/fan";
import { TimeChart, type Curve } from "../charts/TimeChart";
import { dayMs, fixed, halfHourMs, iso, localTime, mw } from "../format";
import { byTime, colours } from "../node/curves";
import { Choice } from "../shell/Choice";
import { NumberField } from "../shell/NumberField";
import { TimePicker } from "../shell/TimePicker";
import { className, type Direction, type Flexibility, type TrainedRange } from "./types";

const teaTimeMs = 34 * halfHourMs;
const classColours = [colours.green, colours.orange, colours.purple, colours.sky, colours.grey];

/** The fan of responses to an event that has not been called, and the way to call it. */
export function ResponseView({ node, status, onDispatched }: { node: NetworkNode; status: TwinStatus; onDispatched: (id: string) => void }): JSX.Element {
  const now = Date.parse(status.now);
  const [start, setStart] = useState(() => Math.ceil((now + dayMs / 4 - teaTimeMs) / dayMs) * dayMs + teaTimeMs);
  const [direction, setDirection] = useState<Direction>("down");
  const [typed, setTyped] = useState<{ price?: number; hours?: number; mw?: number }>({});
  const [confirming, setConfirming] = useState(false);
  const dispatch = useAction();
  const model = useLoaded("model", status.lastRun?.issued ?? "", (signal) => get<Record<Direction, TrainedRange | null>>("flexibility/model", signal));

  // Until they are typed over, the terms are ones that the model has seen.
  const seen = model.value?.[direction];
  const price = typed.price ?? (seen ? Math.min(seen.highestPrice, Math.max(seen.lowestPrice, 0.5)) : 0.5);
  const hours = typed.hours ?? (seen ? Math.min(seen.longestHours, Math.max(seen.shortestHours, 2)) : 2);
  const terms = { node: node.id, start: iso(start), durationHours: hours, direction, priceGbpKwh: price };
  const { value, error } = useLoaded(node.id, `${JSON.stringify(terms)} ${status.now}`, (signal) => post<Flexibility>("flexibility", terms, signal));

  const [response, demand] = useMemo((): [Curve[], Curve[]] => [
    [
      ...fanCurves(value?.points, (point, key) => point.responseMw[key]),
      ...(value && value.assetClasses.length > 1 ? value.assetClasses : []).map((part, index): Curve => ({
        label: className(part.assetClass), colour: classColours[index % classColours.length] ?? colours.grey, dash: [5, 3], values: byTime(part.points, (point) => point.responseMw.q50),
      })),
    ],
    [
      { label: "Baseline", colour: colours.ink, values: byTime(value?.points, (point) => point.baselineMw) },
      ...fanCurves(value?.points, (point, key) => (point.baselineMw === null ? null : point.baselineMw + (point.responseMw[key] ?? 0)), "With the event"),
    ],
  ], [value]);
  const span = { from: Date.parse(value?.points[0]?.time ?? iso(start)), to: Date.parse(value?.points.at(-1)?.time ?? iso(start)) + halfHourMs, timeZone: status.timeZone };

  return (
    <>
      <div className="controls">
        <Choice label="Direction" value={direction} onChange={setDirection} options={[["down", "Turn down"], ["up", "Turn up"]]} />
        <TimePicker label="Start" value={start} from={now} days={7} timeZone={status.timeZone} onChange={setStart} />
        <NumberField label="For" unit="hours" step={0.5} value={hours} onChange={(next) => setTyped({ ...typed, hours: next })} />
        <NumberField label="Price" unit="£/kWh" step={0.05} value={price} onChange={(next) => setTyped({ ...typed, price: next })} />
        {seen && <span className="quiet">Learned from £{seen.lowestPrice} to £{seen.highestPrice} and {seen.shortestHours} to {seen.longestHours} hours</span>}
      </div>
      <div className="controls">
        <strong className="grow" data-testid="expected">{value && `Expect ${mw(value.expectedMwh, "MWh")}, a mean of ${mw(value.expectedMwh / hours)}, for about £${fixed(1000 * value.expectedMwh * price, 0)}`}</strong>
        <NumberField label="Ask for" unit="MW" placeholder="all" value={typed.mw} onChange={(next) => setTyped({ ...typed, mw: next })} />
        {confirming ? (
          <>
            <button type="button" className="action primary" disabled={dispatch.busy} onClick={() => dispatch.run(async () => onDispatched((await post<{ id: string }>("flexibility/events", { ...terms, mw: typed.mw })).id))}>
              Tell providers to turn {direction} from {localTime(start, status.timeZone)}
            </button>
            <button type="button" className="action" onClick={() => setConfirming(false)}>Back</button>
          </>
        ) : <button type="button" className="action" onClick={() => setConfirming(true)}>Dispatch…</button>}
      </div>
      {dispatch.problem && <p role="alert" className="problem">{dispatch.problem}</p>}
      {value?.notes.map((note) => <p key={note} className="caveat">{note}</p>)}
      {!value ? <p className="notice" role={error && "alert"}>{error ? `No forecast: ${error.message}.` : "Loading…"}</p> : (
        <>
          <div className="page-chart fill">
            <h3>Change in demand</h3>
            <TimeChart label="Quantiles of the change in demand" curves={response} {...span} />
          </div>
          <div className="page-chart short">
            <h3>The units' demand, which is part of the node's</h3>
            <TimeChart label="Demand with and without the event" curves={demand} {...span} />
          </div>
        </>
      )}
    </>
  );
}
