import { useMemo, useState, type JSX } from "react";
import { get, nodePath } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { dayMs, halfHourMs, localTime, mw, percent } from "../format";
import { byTime } from "../node/curves";
import { TimeChart, type Curve } from "../charts/TimeChart";
import { Choice } from "../shell/Choice";
import { Download } from "../shell/Download";

interface Figures {
  peak: { time: string; mw: number } | null;
  minimum: { time: string; mw: number } | null;
  typicalWorkday: (number | null)[];
  typicalRestDay: (number | null)[];
}

type Part = "measured" | "latent" | "true";
type Season = Record<Part, Figures> & { name: string; coverage: number };

interface TrueDemand {
  hiddenSolar: { found: boolean; capacityMw: number | null; standardErrorMw: number | null; basis: string };
  seasons: Season[];
  points: ({ time: string } & Record<`${Part}Mw`, number | null>)[];
}

const parts: [Part, string, string][] = [["measured", "Measured", "#7b8794"], ["latent", "Latent", "#e08214"], ["true", "True", "var(--accent)"]];
const shownDays = 14;

/** A node's measured, latent and true demand: lately, by season, and on a typical day. */
export function TrueDemandView({ node, status }: { node: NetworkNode; status: TwinStatus }): JSX.Element {
  const [years, setYears] = useState(1);
  const [seasonName, setSeasonName] = useState<string>();
  const path = nodePath(node.id, `true-demand?from=${new Date(Date.parse(status.now) - 365 * years * dayMs).toISOString()}`);
  const { value, error } = useLoaded(`${node.id} ${years}`, status.now.slice(0, 10), (signal) => get<TrueDemand>(path, signal));
  const season = value?.seasons.find(({ name }) => name === seasonName) ?? value?.seasons.at(-1);
  const recent = useMemo(
    () => parts.map(([part, label, colour]): Curve => ({ label, colour, values: byTime(value?.points.slice(-48 * shownDays), (point) => point[`${part}Mw`]) })),
    [value],
  );
  const end = Date.parse(value?.points.at(-1)?.time ?? status.now) + halfHourMs;
  const extreme = (figure: Figures["peak"]): JSX.Element => <td className="number" title={figure ? localTime(figure.time, status.timeZone, true) : undefined}>{mw(figure?.mw)}</td>;

  return (
    <>
      <div className="panel-title">
        <h2>{node.name}</h2>
        <span className="quiet grow">True demand = measured flow + latent demand, which generation hides</span>
        <Choice label="Period" value={years} onChange={setYears} options={[[1, "A year"], [3, "3 years"]]} />
        <Download path={path} />
      </div>
      {!value ? <p className="notice">{error?.message ?? "Loading…"}</p> : !season ? <p className="notice">This node has no whole measurements in this period.</p> : (
        <>
          <p data-testid="hidden-solar">
            <strong>{value.hiddenSolar.found ? `Hidden solar: about ${mw(value.hiddenSolar.capacityMw)} ± ${mw(value.hiddenSolar.standardErrorMw)}. ` : "No hidden solar found. "}</strong>
            <span className="quiet">{value.hiddenSolar.basis}</span>
          </p>
          <div className="page-chart short">
            <TimeChart label="The last two weeks" curves={recent} from={end - shownDays * dayMs} to={end} timeZone={status.timeZone} />
          </div>
          <div className="scroll seasons">
            <table>
              <thead>
                <tr>
                  <th>Season</th>
                  {["Covered", "Measured peak", "True peak", "Measured minimum", "True minimum", "Latent peak"].map((name) => <th key={name} className="number">{name}</th>)}
                  <th>Time of the true peak</th>
                </tr>
              </thead>
              <tbody>
                {value.seasons.toReversed().map((row) => (
                  <tr key={row.name} aria-current={row === season}>
                    <td><button type="button" className="link" onClick={() => setSeasonName(row.name)}>{row.name}</button></td>
                    <td className="number">{percent(row.coverage)}</td>
                    {extreme(row.measured.peak)}{extreme(row.true.peak)}{extreme(row.measured.minimum)}{extreme(row.true.minimum)}{extreme(row.latent.peak)}
                    <td>{row.true.peak && localTime(row.true.peak.time, status.timeZone)}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
          <div className="side-by-side">
            <TypicalDay season={season} day="typicalWorkday" title="working day" />
            <TypicalDay season={season} day="typicalRestDay" title="weekend or holiday" />
          </div>
        </>
      )}
    </>
  );
}

function TypicalDay({ season, day, title }: { season: Season; day: "typicalWorkday" | "typicalRestDay"; title: string }): JSX.Element {
  const curves = useMemo(
    () => parts.map(([part, label, colour]): Curve => ({ label, colour, values: new Map(season[part][day].map((value, index) => [index * halfHourMs, value])) })),
    [season, day],
  );
  return (
    <div className="page-chart short">
      <h3>{season.name}: a typical {title}</h3>
      <TimeChart label={`A typical ${title}`} curves={curves} from={0} to={dayMs} timeZone="UTC" timeOfDayOnly />
    </div>
  );
}
