import type { FeatureCollection } from "geojson";
import { LngLatBounds, Map as MapLibre, NavigationControl, ScaleControl, setWorkerUrl, type GeoJSONSource, type MapMouseEvent } from "maplibre-gl";
import "maplibre-gl/dist/maplibre-gl.css";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url";
import { useEffect, useEffectEvent, useMemo, useRef, useState, type JSX } from "react";
import { get } from "../api/client";
import type { NetworkNode } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { kindNames, mw, percent } from "../format";
import type { NodeLoading } from "../loading";
import type { Network } from "../network";
import { paint } from "../theme";
import { loadLand, mapStyle, networkFeatures, selectedFilter } from "./mapStyle";
import { placeNodes, type Position } from "./placeNodes";

setWorkerUrl(workerUrl);

const reachPixels = 5;

interface Props {
  network: Network;
  loading: (node: NetworkNode) => NodeLoading;
  selected: string | null;
  onSelect: (id: string) => void;
}

export function NetworkMap({ network, loading, selected, onSelect }: Props): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  const clicked = useRef<string>(undefined);
  const [map, setMap] = useState<MapLibre | "unsupported">();
  const [hover, setHover] = useState<{ id: string; x: number; y: number }>();
  const { positions, schematic } = useMemo(() => placeNodes(network), [network]);
  const select = useEffectEvent(onSelect);
  const wholeNetwork = useEffectEvent(() => boundsOf([...positions.values()]));

  useEffect(() => {
    if (!container.current) return;
    const created = createMap(container.current, wholeNetwork());
    if (!created) {
      queueMicrotask(() => setMap("unsupported"));
      return;
    }
    created.on("load", () => setMap(created));
    created.on("click", (event) => {
      const id = nodeAt(event);
      clicked.current = id;
      if (id !== undefined) select(id);
    });
    created.on("mousemove", (event) => {
      const id = nodeAt(event);
      created.getCanvas().style.cursor = id === undefined ? "" : "pointer";
      setHover(id === undefined ? undefined : { id, x: event.point.x, y: event.point.y });
    });
    created.on("mouseout", () => setHover(undefined));
    return () => created.remove();
  }, []);

  const ready = map instanceof MapLibre ? map : undefined;
  useEffect(() => {
    if (!ready || schematic) return;
    const scale = new ScaleControl();
    ready.addControl(scale, "bottom-right");
    void loadLand().then(async (land) => {
      await ready.getSource<GeoJSONSource>("land")?.setData(land);
      ready.setPaintProperty("sea", "background-color", paint("var(--sea)"));
    });
    return () => {
      // A map that has been removed has already dropped its controls.
      if (ready.hasControl(scale)) ready.removeControl(scale);
    };
  }, [ready, schematic]);

  const backdrop = useLoaded("map", 0, (signal) => get<{ tileUrl: string | null; tileCredit: string | null; areas: FeatureCollection | null }>("map", signal)).value;
  useEffect(() => {
    if (!ready || schematic || !backdrop) return;
    if (backdrop.areas) void ready.getSource<GeoJSONSource>("areas")?.setData(backdrop.areas);
    if (backdrop.tileUrl && !ready.getLayer("tiles")) {
      ready.addLayer({ id: "tiles", type: "raster", source: { type: "raster", tiles: [backdrop.tileUrl], tileSize: 256 }, paint: { "raster-opacity": 0.6, "raster-saturation": -0.7 } }, "areas");
    }
  }, [ready, schematic, backdrop]);

  useEffect(() => {
    void ready?.getSource<GeoJSONSource>("network")?.setData(networkFeatures(network, positions));
  }, [ready, network, positions]);

  const drawn = useRef(new Map<string, string>());
  useEffect(() => {
    const painted = new Map<string, string>();
    for (const node of ready ? network.nodes : []) {
      const { colour } = loading(node);
      if (drawn.current.get(node.id) === colour) continue;
      drawn.current.set(node.id, colour);
      if (!painted.has(colour)) painted.set(colour, paint(colour));
      for (const source of ["network", "areas"]) ready?.setFeatureState({ source, id: node.id }, { colour: painted.get(colour) });
    }
  }, [ready, network, loading]);

  // A node chosen from the list or a link is brought into view with all that is below it. One clicked on the map stays put.
  const frame = useEffectEvent((shown: MapLibre, id: string) => {
    const bounds = boundsOf(network.subtreeOf(id).map((node) => positions.get(node.id)));
    if (!bounds.isEmpty() && id !== clicked.current) shown.resize().fitBounds(bounds, { padding: 50, maxZoom: 11.5, duration: 600 });
    clicked.current = undefined;
  });
  useEffect(() => {
    ready?.setFilter("selected", selectedFilter(selected));
    if (ready && selected !== null) frame(ready, selected);
  }, [ready, selected]);

  const hovered = network.find(hover?.id ?? null);
  return (
    <>
      <div ref={container} className="map" data-testid="map" data-ready={ready !== undefined} />
      {map === "unsupported" && <p className="notice">This browser cannot draw the map, which needs WebGL. The list and the charts still work.</p>}
      {schematic && <p className="map-note">No node has a position, so this is a diagram.</p>}
      {backdrop?.tileUrl && backdrop.tileCredit && !schematic && <p className="map-note">{backdrop.tileCredit}</p>}
      {hover && hovered && <Tooltip node={hovered} loading={loading(hovered)} x={hover.x} y={hover.y} />}
    </>
  );
}

function Tooltip({ node, loading, x, y }: { node: NetworkNode; loading: NodeLoading; x: number; y: number }): JSX.Element {
  const flow = loading.netMw === null ? "no recent value" : loading.netMw < 0 ? `exporting ${mw(-loading.netMw)}` : mw(loading.netMw);
  return (
    <div className="tooltip" style={{ left: x + 14, top: y + 10 }}>
      <strong>{node.name}</strong>
      {kindNames[node.kind]} · {flow}
      {loading.share !== null && ` · ${percent(loading.share)} of rating`}
      {loading.risk != null && loading.risk >= 0.005 && ` · ${percent(loading.risk)} chance of passing it`}
    </div>
  );
}

function boundsOf(positions: (Position | undefined)[]): LngLatBounds {
  return positions.reduce((bounds, position) => (position ? bounds.extend(position) : bounds), new LngLatBounds());
}

function createMap(container: HTMLElement, bounds: LngLatBounds): MapLibre | undefined {
  try {
    const view = bounds.isEmpty() ? { center: [-2.5, 54] as [number, number], zoom: 4.5 } : { bounds, fitBoundsOptions: { padding: 50, maxZoom: 13 } };
    const map = new MapLibre({ container, style: mapStyle(), attributionControl: false, dragRotate: false, fadeDuration: 0, ...view });
    return map.addControl(new NavigationControl({ showCompass: false }));
  } catch {
    return undefined;
  }
}

function nodeAt({ target, point }: MapMouseEvent): string | undefined {
  if (!target.getLayer("nodes")) return undefined;
  const within = (reach: number): unknown =>
    target.queryRenderedFeatures([[point.x - reach, point.y - reach], [point.x + reach, point.y + reach]], { layers: ["nodes"] })[0]?.properties.id;
  return (within(0.5) ?? within(reachPixels)) as string | undefined;
}
