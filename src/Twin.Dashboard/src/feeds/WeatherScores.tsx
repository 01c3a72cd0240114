import type { JSX } from "react";
import { get } from "../api/client";
import { useLoaded } from "../api/useLoaded";
import { fixed } from "../format";

interface Score {
  source: string;
  variable: string;
  leadDay: number;
  meanAbsoluteError: number;
}

const variables: Record<string, string> = { temperature_c: "Temperature, °C", irradiance_wm2: "Irradiance, W/m²", wind_ms: "Wind, m/s" };

/** Each source's mean absolute error against later observations, by days ahead. */
export function WeatherScores({ day }: { day: string }): JSX.Element {
  const scores = useLoaded("weather", day, (signal) => get<{ items: Score[] }>("feeds/weather-scores", signal)).value?.items ?? [];
  const leads = [...new Set(scores.map((score) => score.leadDay))];
  const rows = scores.filter((score, index) => index === scores.findIndex((other) => other.source === score.source && other.variable === score.variable));
  return (
    <section>
      <h3>Mean absolute error of each source of weather, over five weeks</h3>
      {rows.length === 0 ? <p className="quiet">No forecast has met an observation yet. The archive is five days behind.</p> : (
        <div className="scroll whole">
          <table aria-label="Weather scores">
            <thead><tr><th>Variable</th><th>Source</th>{leads.map((lead) => <th key={lead} className="number">Day {lead + 1}</th>)}</tr></thead>
            <tbody>
              {rows.map(({ source, variable }) => (
                <tr key={`${source} ${variable}`}>
                  <td>{variables[variable] ?? variable}</td><td>{source}</td>
                  {leads.map((lead) => <td key={lead} className="number">{fixed(scores.find((score) => score.source === source && score.variable === variable && score.leadDay === lead)?.meanAbsoluteError, 1)}</td>)}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}
