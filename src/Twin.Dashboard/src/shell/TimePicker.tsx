import { useMemo, type JSX } from "react";
import { halfHourMs } from "../format";

interface Props {
  label: string;
  value: number;
  /** The first half-hour on offer, and how many days of them there are. */
  from: number;
  days: number;
  timeZone: string;
  onChange: (time: number) => void;
}

/** A local day and one of its half-hours, of which there are 46 or 50 when the clocks change. */
export function TimePicker({ label, value, from, days, timeZone, onChange }: Props): JSX.Element {
  const first = Math.min(from, value);
  const options = useMemo(() => {
    const day = new Intl.DateTimeFormat("en-GB", { timeZone, weekday: "short", day: "numeric", month: "short" });
    const clock = new Intl.DateTimeFormat("en-GB", { timeZone, hour: "2-digit", minute: "2-digit", timeZoneName: "short" });
    return Array.from({ length: 48 * days + (from - first) / halfHourMs }, (_, index) => first + index * halfHourMs).map((time) => ({ time, day: day.format(time), clock: clock.format(time) }));
  }, [first, from, days, timeZone]);
  const chosen = options.find((option) => option.time === value);
  const moveTo = (day: string): void => {
    const sameDay = options.filter((option) => option.day === day);
    onChange((sameDay.find((option) => option.clock.slice(0, 5) === chosen?.clock.slice(0, 5)) ?? sameDay[0])?.time ?? value);
  };
  return (
    <span className="field" role="group" aria-label={label}>
      {label}
      <select aria-label={`${label}: day`} value={chosen?.day} onChange={(event) => moveTo(event.target.value)}>
        {[...new Set(options.map((option) => option.day))].map((day) => <option key={day}>{day}</option>)}
      </select>
      <select aria-label={`${label}: time`} value={value} onChange={(event) => onChange(Number(event.target.value))}>
        {options.filter((option) => option.day === chosen?.day).map((option) => <option key={option.time} value={option.time}>{option.clock}</option>)}
      </select>
    </span>
  );
}
