import { useCallback, useState, type JSX } from "react";
import { get, post } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import type { Updates } from "../api/useLive";
import { useLoaded } from "../api/useLoaded";
import { iso } from "../format";
import { loadingAt, loadingOf, type Basis, type NodeLoading } from "../loading";
import { Legend } from "../map/Legend";
import { NetworkMap } from "../map/NetworkMap";
import { TimeSlider } from "../map/TimeSlider";
import type { Network } from "../network";
import { NodePanel } from "../node/NodePanel";
import { Choice } from "../shell/Choice";
import { NodeList } from "../shell/NodeList";
import { useAddress } from "../shell/useAddress";
import { useTheme } from "../theme";
import { AlertList, type Alerts } from "./AlertList";
import { RemedyCard } from "./RemedyCard";
import { ScenarioEditor } from "./ScenarioEditor";
import { inScenario, type Alert, type Remedy, type Scenario } from "./types";

interface Flow {
  id: string;
  netMw: number | null;
  limitMw: number | null;
  risk: number | null;
}

/** The map at any time, live or in a scenario, between the network's tree and its alerts. */
export function ControlScreen({ network, status, updates }: { network: Network; status: TwinStatus; updates: Updates }): JSX.Element {
  const [selected, select] = useAddress("node");
  const [scenarioId, setScenario] = useAddress("scenario");
  const [side, setSide] = useAddress("side");
  const [, setView] = useAddress("view", true);
  const [timeInAddress, setTime] = useAddress("time", true);
  const [basisInAddress, setBasis] = useAddress("loading");
  const [theme] = useTheme();
  const [changes, setChanges] = useState(0);
  const [remedy, setRemedy] = useState<Remedy>();
  const changed = (): void => setChanges((count) => count + 1);
  const time = Date.parse(timeInAddress ?? "") || null;
  const basis: Basis = basisInAddress === "peak" ? "peak" : "now";
  const node = network.find(selected);

  const tick = `${status.now} ${status.lastRun?.issued ?? ""} ${status.networkVersion} ${changes}`;
  const scenario = useLoaded(scenarioId ?? "", tick, (signal) => (scenarioId ? get<Scenario>(`scenarios/${encodeURIComponent(scenarioId)}`, signal) : Promise.resolve(undefined)));
  const open = scenario.value?.id ?? null;
  const revision = `${tick} ${open ?? ""} ${scenario.value?.revision ?? 0}`;
  const alerts = useLoaded(open ?? "", revision, (signal) => get<Alerts>(inScenario("alerts?limit=60", open), signal));
  const isPresent = time === null && open === null;
  const flows = useLoaded(`${isPresent}`, `${revision} ${time ?? ""}`, async (signal) => {
    if (isPresent) return undefined;
    const reply = await get<{ time: string; measured: boolean; items: Flow[] }>(inScenario(`flows?time=${iso(time ?? Date.parse(status.now))}`, open), signal);
    return { ...reply, byNode: new Map(reply.items.map((flow) => [flow.id, flow])) };
  });
  const loading = useCallback((one: NetworkNode): NodeLoading => {
    const flow = flows.value?.byNode.get(one.id);
    return isPresent ? loadingOf(one, updates.get(one.id), basis, status.now) : { ...loadingAt(one, flow?.netMw ?? null, flow?.limitMw ?? null), risk: flow?.risk };
  }, [isPresent, flows.value, updates, basis, status.now]);
  const timeState = isPresent ? "live" : flows.error ? "cannot be read" : Date.parse(flows.value?.time ?? "") !== (time ?? Date.parse(status.now)) ? "loading" : flows.value?.measured ? "measured" : open ? "scenario" : "forecast";

  const show = (alert: Alert): void => {
    select(alert.node);
    setTime(alert.worstAt);
    setView("risk");
  };
  const findRemedy = async (alert: Alert, risk: number): Promise<void> => {
    show(alert);
    const found = await post<Remedy>("remedies", { alert: alert.id, risk, scenario: open });
    setRemedy(found);
    if (found.scenario) setScenario(found.scenario);
    setSide("scenario");
  };

  return (
    <>
      <NodeList network={network} loading={loading} selected={node} onSelect={select} />
      <main>
        <div className="map-frame">
          <NetworkMap key={theme} network={network} loading={loading} selected={selected} onSelect={select} />
          <Legend basis={isPresent ? basis : undefined} onBasis={setBasis} />
        </div>
        <TimeSlider now={Date.parse(status.now)} time={time} timeZone={status.timeZone} state={timeState} onChange={(next) => setTime(next === null ? null : iso(next))} />
        {node && <NodePanel network={network} node={node} update={updates.get(node.id)} status={status} scenario={open} revision={revision} time={time} onSelect={select} />}
      </main>
      <aside aria-label="Alerts and scenarios">
        <Choice label="Side" value={side === "scenario" ? "scenario" : "alerts"} onChange={setSide} options={[["alerts", `Alerts${alerts.value ? ` (${alerts.value.unacknowledged})` : ""}`], ["scenario", "What if"]]} />
        {scenarioId && (
          <div className="row">
            <span className={`badge grow ${scenario.error ? "bad" : "warn"}`}>{scenario.error ? "That scenario cannot be opened" : `Scenario: ${scenario.value?.name ?? "…"}`}</span>
            <button type="button" className="action" onClick={() => setScenario(null)}>Back to live</button>
          </div>
        )}
        {side === "scenario" ? (
          <>
            {remedy && (remedy.scenario ? remedy.scenario === open : remedy.node === selected) && <RemedyCard remedy={remedy} network={network} />}
            <ScenarioEditor network={network} node={node} status={status} scenario={scenario.value} revision={revision} onOpen={setScenario} onSelect={select} onChanged={changed} />
          </>
        ) : <AlertList alerts={alerts} isLive={open === null} selected={selected} timeZone={status.timeZone} onShow={show} onRemedy={findRemedy} onChanged={changed} />}
      </aside>
    </>
  );
}
