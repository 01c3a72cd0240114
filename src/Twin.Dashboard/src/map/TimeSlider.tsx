import type { JSX } from "react";
import { dayMs, halfHourMs, localTime } from "../format";

const daysBack = 7;
const daysAhead = 10;

interface Props {
  now: number;
  /** Null follows the present. */
  time: number | null;
  timeZone: string;
  /** What the flows at the time are, or why there are none. */
  state: string;
  onChange: (time: number | null) => void;
}

export function TimeSlider({ now, time, timeZone, state, onChange }: Props): JSX.Element {
  const text = `${localTime(time ?? now, timeZone)} · ${state}`;
  return (
    <div className="slider">
      <button type="button" className="action" disabled={time === null} onClick={() => onChange(null)}>Now</button>
      <span className="quiet">−{daysBack} d</span>
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={text}
        min={now - daysBack * dayMs}
        max={now + daysAhead * dayMs - halfHourMs}
        step={halfHourMs}
        value={time ?? now}
        onChange={({ target }) => onChange(target.valueAsNumber === now ? null : target.valueAsNumber)}
      />
      <span className="quiet">+{daysAhead} d</span>
      <output>{text}</output>
    </div>
  );
}
