import { useMemo, type JSX } from "react";
import { get, nodePath } from "../api/client";
import type { NetworkNode } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { TimeChart, type Curve } from "../charts/TimeChart";
import { byTime, colours } from "../node/curves";
import { chance, inScenario, type ConstraintPoint } from "./types";

interface Props {
  node: NetworkNode;
  scenario: string | null;
  revision: string;
  from: number;
  to: number;
  timeZone: string;
}

/** The net flow's fan against the limit: live, and beside it on the same scale in the scenario. */
export function RiskChart({ node, scenario, revision, from, to, timeZone }: Props): JSX.Element {
  const { value, error } = useLoaded(`${node.id} ${scenario ?? ""}`, revision, (signal) =>
    Promise.all((scenario ? [null, scenario] : [null]).map((one) => get<{ firm: boolean; points: ConstraintPoint[] }>(inScenario(nodePath(node.id, "constraints"), one), signal))));
  const { sides, span } = useMemo(() => {
    const shown = (value ?? []).map(({ points }) => points.filter(({ time }) => Date.parse(time) >= from && Date.parse(time) < to));
    const flows = shown.flat().flatMap(({ quantiles }) => [quantiles.q05 ?? 0, quantiles.q95 ?? 0]);
    const sign = -Math.min(...flows) > Math.max(...flows) ? -1 : 1;
    const all = [...flows, ...shown.flat().flatMap(({ limitMw }) => (limitMw === null ? [] : [sign * limitMw]))];
    const margin = 0.05 * (Math.max(...all) - Math.min(...all)) + 0.001;
    return {
      span: [Math.min(...all) - margin, Math.max(...all) + margin] as [number, number],
      sides: shown.map((points, index) => ({
        risk: points.some(({ limitMw }) => limitMw !== null) ? Math.max(...points.map((point) => Math.max(point.importRisk ?? 0, point.exportRisk ?? 0))) : null,
        curves: [
          { label: "Net", colour: colours.blue, width: 2, values: byTime(points, ({ quantiles }) => quantiles.q50) },
          { label: "95%", colour: colours.innerBand, shadeToNext: true, values: byTime(points, ({ quantiles }) => quantiles.q95) },
          { label: "5%", colour: colours.innerBand, values: byTime(points, ({ quantiles }) => quantiles.q05) },
          { label: value?.[index]?.firm ? "Firm limit" : "Limit", colour: colours.limit, values: byTime(points, ({ limitMw }) => (limitMw === null ? null : sign * limitMw)) },
        ] satisfies Curve[],
      })),
    };
  }, [value, from, to]);
  if (!value) return <p className="notice" role={error && "alert"}>{error?.message ?? "Loading…"}</p>;
  return (
    <div className="pair">
      {sides.map(({ risk, curves }, index) => (
        <div key={index} className="panel-chart">
          <h3>{index ? "Scenario" : "Live"}{risk === null ? ": no rating" : <>: risk <span data-testid={index ? "scenario-risk" : "live-risk"}>{chance(risk)}</span></>}</h3>
          <TimeChart label={`${node.name} against its limit, ${index ? "in the scenario" : "live"}`} curves={curves} from={from} to={to} timeZone={timeZone} span={span} />
        </div>
      ))}
    </div>
  );
}
