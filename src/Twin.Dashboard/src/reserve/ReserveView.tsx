import { useState, type JSX } from "react";
import { get, nodePath } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { Choice } from "../shell/Choice";
import { Download } from "../shell/Download";
import { ReserveDay } from "./ReserveDay";
import { ReserveRecord } from "./ReserveRecord";
import type { Reserve } from "./types";

const leads = Array.from({ length: 24 }, (_, index) => index + 1);
const askAgainMs = 1000;

/** The twin answers without points while it trains the models. */
async function untilSet(path: string, signal: AbortSignal): Promise<Reserve> {
  for (;;) {
    const reply = await get<Reserve | { detail: string }>(path, signal);
    if ("points" in reply) return reply;
    await new Promise((resolve) => setTimeout(resolve, askAgainMs));
  }
}

/** How much reserve to hold for a node, why, and how that has fared. */
export function ReserveView({ node, status }: { node: NetworkNode; status: TwinStatus }): JSX.Element {
  const [tab, setTab] = useState("day");
  const [day, setDay] = useState("");
  const [lead, setLead] = useState(4);
  const [risk, setRisk] = useState(0.997);
  const path = nodePath(node.id, "reserve");
  const dayQuery = `risk=${risk}${day && `&day=${day}`}`;
  const { value: reserve, error } = useLoaded(`${node.id} ${day}`, `${risk} ${status.now}`, (signal) => untilSet(`${path}?${dayQuery}`, signal));
  return (
    <>
      <div className="panel-title">
        <h2 className="grow">{node.name}</h2>
        <span className="grow">{reserve?.provisional && <span className="badge warn">Provisional</span>}</span>
        <Choice label="Reserve" value={tab} onChange={setTab} options={[["day", "A day"], ["record", "How it has fared"]]} />
      </div>
      <div className="controls">
        {tab === "day" && <label className="field">From 05:00 on <input type="date" className="date" value={day || (reserve?.day ?? "")} onChange={(event) => setDay(event.target.value)} /></label>}
        <label className="field">Lead time <select value={lead} onChange={(event) => setLead(Number(event.target.value))}>{leads.map((hours) => <option key={hours} value={hours}>{hours} h</option>)}</select></label>
        <Choice label="Risk level" value={risk} onChange={setRisk} options={[[0.99, "99%"], [0.997, "99.7%"], [0.999, "99.9%"]]} />
        <span className="grow" />
        {tab === "day" && reserve && <span><Download path={`${path}?${dayQuery}`}>Every lead time</Download><Download path={`${path}/report?${dayQuery}&lead=${lead}`}>Report</Download></span>}
      </div>
      {tab === "record" ? <ReserveRecord path={`${path}/evaluation?lead=${lead}&risk=${risk}`} now={status.now} />
        : reserve ? <ReserveDay reserve={reserve} path={path} lead={lead} risk={risk} status={status} />
        : <p className="notice">{error?.message ?? "Loading. A node's first reserve takes a minute or so, while its models are trained."}</p>}
    </>
  );
}
