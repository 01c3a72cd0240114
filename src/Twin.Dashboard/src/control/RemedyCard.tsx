import type { JSX } from "react";
import { mw, pounds } from "../format";
import type { Network } from "../network";
import { chance, type Remedy } from "./types";

export function RemedyCard({ remedy, network }: { remedy: Remedy; network: Network }): JSX.Element {
  return (
    <div className="card" data-testid="remedy">
      <h3>{network.nameOf(remedy.node)} needs {mw(remedy.neededMw)} and {mw(remedy.neededMwh, "MWh")}</h3>
      {remedy.scenario && <span>For {pounds(remedy.costGbp)}, the risk goes from {chance(remedy.riskBefore)} to <strong data-testid="risk-after">{chance(remedy.riskAfter)}</strong>.</span>}
      {remedy.shortfallMw > 0
        ? <span className="problem">There is not enough: {mw(remedy.shortfallMw)} and {mw(remedy.shortfallMwh, "MWh")} short of the accepted {chance(remedy.risk)}.</span>
        : <span className="badge good">Under the accepted {chance(remedy.risk)}</span>}
      {remedy.notes.map((note) => <span key={note} className="caveat">{note}</span>)}
    </div>
  );
}
