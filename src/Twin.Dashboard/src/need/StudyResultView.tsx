import { useMemo, useState, type JSX } from "react";
import { get } from "../api/client";
import { useLoaded } from "../api/useLoaded";
import { TimeChart, type Curve } from "../charts/TimeChart";
import { dayMs, fixed, halfHourMs, percent } from "../format";
import { Download } from "../shell/Download";
import { figure, headlines, type StudyResult } from "./types";

const columns = [["q05", "5%"], ["q50", "Median"], ["q95", "95%"], ["oneDayPerYear", "1 day a year"], ["oneIn20Years", "1 in 20 years"]] as const;

export function StudyResultView({ id }: { id: string }): JSX.Element {
  const path = `need/studies/${id}`;
  const { value, error } = useLoaded(id, 0, (signal) => get<StudyResult>(`${path}/result`, signal));
  const [name, setName] = useState<string>();
  const scenario = value?.scenarios.find((one) => one.name === name) ?? value?.scenarios[0];
  const curves = useMemo((): Curve[] => {
    const profile = scenario?.profiles[0];
    const values = (level: "mean" | "q10" | "q90"): Curve["values"] => new Map(profile?.[level].map((mw, index) => [(((value?.cutOffHalfHour ?? 0) + index) % 48) * halfHourMs, mw]));
    return [
      { label: "90%", colour: "#56b4e955", values: values("q90"), shadeToNext: true }, { label: "10%", colour: "#56b4e955", values: values("q10") }, { label: "Mean", colour: "var(--accent)", values: values("mean") },
    ];
  }, [scenario, value]);
  if (!value || !scenario) return <p className="notice">{error?.message ?? "Loading…"}</p>;

  const rows = value.metrics.filter((row) => row.pathway === scenario.pathway && row.year === scenario.year && row.view === "total" && row.group === "all");
  return (
    <section data-testid="study-result">
      <div className="panel-title">
        <select aria-label="Scenario" value={scenario.name} onChange={({ target }) => setName(target.value)}>{value.scenarios.map((one) => <option key={one.name}>{one.name}</option>)}</select>
        <span className="quiet grow">{fixed(scenario.days, 0)} days; {fixed(scenario.dropped, 0)} incomplete ones dropped</span>
        <Download path={`${path}/result`} />
        <Download path={`${path}/report`}>Full report</Download>
      </div>
      <div className="side-by-side">
        <div>
          <div className="scroll whole">
            <table aria-label="Need">
              <thead><tr><th>Each day</th>{columns.map(([column, label]) => <th key={column} className="number">{label}</th>)}</tr></thead>
              <tbody>
                {headlines.map(([metric, label]) => (
                  <tr key={metric}><td>{label}</td>{columns.map(([column]) => <td key={column} className="number">{figure(rows.find((row) => row.metric === metric)?.[column])}</td>)}</tr>
                ))}
              </tbody>
            </table>
          </div>
          {scenario.covers.map(({ by, share }) => <p key={by}>{by} would cover <strong>{percent(share)}</strong> of the energy.</p>)}
          {rows[0]?.oneDayPerYear === null && <p className="quiet">The rare values need 200 days.</p>}
        </div>
        {scenario.profiles.length > 0 && (
          <div className="page-chart short">
            <h3>The need through the day</h3>
            <TimeChart label="The need through the day" curves={curves} from={0} to={dayMs} timeZone="UTC" timeOfDayOnly />
          </div>
        )}
      </div>
      <p className="quiet">{[value.basis, ...value.notes].join(" ")}</p>
    </section>
  );
}
