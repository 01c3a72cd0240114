import type { JSX } from "react";
import type { NetworkNode, TwinStatus } from "../api/types";
import { Choice } from "../shell/Choice";
import { useAddress } from "../shell/useAddress";
import { ComingNeed } from "./ComingNeed";
import { Studies } from "./Studies";

/** A node's within-day flexibility need: in its coming days, and in studies of its past and future. */
export function NeedView({ node, status }: { node: NetworkNode; status: TwinStatus }): JSX.Element {
  const [tab, setTab] = useAddress("tab");
  return (
    <>
      <div className="panel-title">
        <h2>{node.name}</h2>
        <span className="quiet grow">The need is the flow less its day's mean. Up asks for less demand.</span>
        <Choice label="Need" value={tab === "studies" ? "studies" : "coming"} onChange={setTab} options={[["coming", "Coming days"], ["studies", "Studies"]]} />
      </div>
      {tab === "studies" ? <Studies key={node.id} node={node} status={status} /> : <ComingNeed node={node} status={status} />}
    </>
  );
}
