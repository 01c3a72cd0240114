import { useCallback, useEffect, useEffectEvent, type JSX } from "react";
import { AccuracyScreen } from "../accuracy/AccuracyScreen";
import { getAllNodes } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useLive } from "../api/useLive";
import { useLoaded } from "../api/useLoaded";
import { ControlScreen } from "../control/ControlScreen";
import { TrueDemandView } from "../demand/TrueDemandView";
import { FeedsScreen } from "../feeds/FeedsScreen";
import { FlexibilityView } from "../flexibility/FlexibilityView";
import { loadingOf } from "../loading";
import { NeedView } from "../need/NeedView";
import { Network } from "../network";
import { ImportScreen } from "../quality/ImportScreen";
import { QualityScreen } from "../quality/QualityScreen";
import { ReserveView } from "../reserve/ReserveView";
import { Header, screens } from "./Header";
import { NodeList } from "./NodeList";
import { useAddress } from "./useAddress";

/** The header and the chosen screen. A slash goes to the search, and Escape closes the node. */
export function Shell({ initial }: { initial: TwinStatus }): JSX.Element {
  const { connected, status, updates } = useLive(initial);
  const { value: network, error } = useLoaded("network", `${status.networkVersion} ${String(connected)}`, async (signal) => new Network(await getAllNodes(signal)));
  const [selected, select] = useAddress("node");
  const [screenInAddress, setScreen] = useAddress("screen");
  const screen = screens.find(([name]) => name === screenInAddress)?.[0] ?? "map";
  const loading = useCallback((node: NetworkNode) => loadingOf(node, updates.get(node.id), "now", status.now), [updates, status.now]);
  const node = network?.find(selected);
  const nodeOrRoot = node ?? network?.childrenOf(null)[0];

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement) return;
    if (event.key === "Escape") select(null);
    if (event.key !== "/") return;
    event.preventDefault();
    document.querySelector<HTMLElement>("input[type=search]")?.focus();
  });
  useEffect(() => {
    const listen = (event: KeyboardEvent): void => onKey(event);
    window.addEventListener("keydown", listen);
    return () => window.removeEventListener("keydown", listen);
  }, []);

  return (
    <div className={screen === "map" ? "room with-side" : "room"}>
      <Header status={status} connected={connected} screen={screen} onScreen={setScreen} />
      {screen === "import" ? <ImportScreen /> : screen === "feeds" ? <FeedsScreen status={status} /> : !network?.nodes.length ? (
        <p className="notice">
          {error ? `The network cannot be read: ${error.message}` : network && status.ready ? <>There is no network yet. Load one on the Import screen, or with <code>twin import</code>.</> : "Loading the network…"}
        </p>
      ) : screen === "map" ? (
        <ControlScreen network={network} status={status} updates={updates} />
      ) : screen === "accuracy" ? (
        <AccuracyScreen network={network} status={status} selected={selected} onSelect={select} />
      ) : screen === "quality" ? (
        <QualityScreen network={network} status={status} updates={updates} selected={selected} onSelect={select} />
      ) : (
        <>
          <NodeList network={network} loading={loading} selected={node} onSelect={select} />
          <main className="page">
            {screen === "flexibility" ? nodeOrRoot && <FlexibilityView network={network} node={nodeOrRoot} status={status} />
              : screen === "reserve" ? nodeOrRoot && <ReserveView node={nodeOrRoot} status={status} />
              : screen === "need" ? nodeOrRoot && <NeedView node={nodeOrRoot} status={status} />
              : node ? <TrueDemandView node={node} status={status} /> : <p className="notice">Choose a node.</p>}
          </main>
        </>
      )}
    </div>
  );
}
