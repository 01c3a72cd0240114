import { useCallback, type JSX } from "react";
import { AccuracyScreen } from "../accuracy/AccuracyScreen";
import { getAllNodes } from "../api/client";
import type { NetworkNode, TwinStatus } from "../api/types";
import { useLive } from "../api/useLive";
import { useLoaded } from "../api/useLoaded";
import { TrueDemandView } from "../demand/TrueDemandView";
import { FlexibilityView } from "../flexibility/FlexibilityView";
import { loadingOf, type Basis } from "../loading";
import { Legend } from "../map/Legend";
import { NetworkMap } from "../map/NetworkMap";
import { Network } from "../network";
import { NodePanel } from "../node/NodePanel";
import { ImportScreen } from "../quality/ImportScreen";
import { QualityScreen } from "../quality/QualityScreen";
import { Header, screens } from "./Header";
import { NodeList } from "./NodeList";
import { useAddress } from "./useAddress";

export function ControlRoom({ initial }: { initial: TwinStatus }): JSX.Element {
  const { connected, status, updates } = useLive(initial);
  const { value: network, error } = useLoaded("network", `${status.networkVersion} ${String(connected)}`, async (signal) => new Network(await getAllNodes(signal)));
  const [selected, select] = useAddress("node");
  const [screenInAddress, setScreen] = useAddress("screen");
  const screen = screens.find(([name]) => name === screenInAddress)?.[0] ?? "map";
  const [basisInAddress, setBasis] = useAddress("loading");
  const basis: Basis = basisInAddress === "peak" ? "peak" : "now";
  const loading = useCallback((node: NetworkNode) => loadingOf(node, updates.get(node.id), basis, status.now), [updates, basis, status.now]);
  const node = network?.find(selected);
  const nodeOrRoot = node ?? network?.childrenOf(null)[0];

  return (
    <div className="room">
      <Header status={status} connected={connected} screen={screen} onScreen={setScreen} />
      {screen === "import" ? <ImportScreen /> : !network?.nodes.length ? (
        <p className="notice">
          {error ? `The network cannot be read: ${error.message}` : network && status.ready ? <>There is no network yet. Load one on the Import screen, or with <code>twin import</code>.</> : "Loading the network…"}
        </p>
      ) : screen === "accuracy" ? (
        <AccuracyScreen network={network} status={status} selected={selected} onSelect={select} />
      ) : screen === "quality" ? (
        <QualityScreen network={network} status={status} updates={updates} selected={selected} onSelect={select} />
      ) : (
        <>
          <NodeList network={network} loading={loading} selected={node} onSelect={select} />
          {screen === "flexibility" ? (
            <main className="page">{nodeOrRoot && <FlexibilityView network={network} node={nodeOrRoot} status={status} />}</main>
          ) : screen === "demand" ? (
            <main className="page">{node ? <TrueDemandView node={node} status={status} /> : <p className="notice">Choose a node.</p>}</main>
          ) : (
            <main>
              <div className="map-frame">
                <NetworkMap network={network} loading={loading} selected={selected} onSelect={select} />
                <Legend basis={basis} onBasis={setBasis} />
              </div>
              {node && <NodePanel network={network} node={node} update={updates.get(node.id)} status={status} onSelect={select} />}
            </main>
          )}
        </>
      )}
    </div>
  );
}
