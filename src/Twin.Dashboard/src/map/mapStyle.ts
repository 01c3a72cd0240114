import type { Feature, FeatureCollection } from "geojson";
import type { ExpressionSpecification, StyleSpecification } from "maplibre-gl";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import landUrl from "world-atlas/land-50m.json?url";
import type { NodeKind } from "../api/types";
import type { Network } from "../network";
import { paint } from "../theme";
import type { Position } from "./placeNodes";

/** How large a node is drawn, and the zoom from which its name shows. */
const looks: Record<NodeKind, { radius: number; labelZoom: number }> = {
  system: { radius: 11, labelZoom: 0 },
  gsp_group: { radius: 11, labelZoom: 0 },
  gsp: { radius: 10, labelZoom: 0 },
  bsp: { radius: 8, labelZoom: 7 },
  primary: { radius: 6.5, labelZoom: 8 },
  transformer: { radius: 3.5, labelZoom: 13 },
  feeder: { radius: 3.5, labelZoom: 12 },
  secondary: { radius: 3, labelZoom: 13 },
  generator: { radius: 4, labelZoom: 11 },
  portfolio: { radius: 4, labelZoom: 11 },
};

export function collection(features: Feature[]): FeatureCollection {
  return { type: "FeatureCollection", features };
}

/** A point for each node and a line to its parent. Colours are feature state, so that a change of loading lays nothing out again. */
export function networkFeatures(network: Network, positions: Map<string, Position>): FeatureCollection {
  return collection(network.nodes.flatMap((node): Feature[] => {
    const here = positions.get(node.id);
    const parent = node.parent === null ? undefined : positions.get(node.parent);
    if (!here) return [];
    const properties = { id: node.id, name: node.name, ...looks[node.kind], ...(positions.size <= 30 && { labelZoom: 0 }) };
    const point: Feature = { type: "Feature", properties, geometry: { type: "Point", coordinates: here } };
    return parent ? [point, { type: "Feature", properties, geometry: { type: "LineString", coordinates: [parent, here] } }] : [point];
  }));
}

/** Natural Earth's coastlines, which ship with the page so that it needs no tile server. */
export async function loadLand(): Promise<FeatureCollection> {
  const world = (await (await fetch(landUrl)).json()) as Topology<{ land: GeometryCollection }>;
  return feature(world, world.objects.land);
}

const isPoint: ExpressionSpecification = ["==", ["geometry-type"], "Point"];

function scaledRadius(factor: number, plus = 0): ExpressionSpecification {
  const at = (zoomFactor: number): ExpressionSpecification => ["+", plus, ["*", factor * zoomFactor, ["get", "radius"]]];
  return ["interpolate", ["linear"], ["zoom"], 6, at(0.6), 10, at(1), 14, at(1.8)];
}

export function selectedFilter(id: string | null): ExpressionSpecification {
  return ["all", isPoint, ["==", ["get", "id"], id ?? ""]];
}

const loadingColour: ExpressionSpecification = ["coalesce", ["feature-state", "colour"], "rgba(0, 0, 0, 0)"];

export const mapStyle = (): StyleSpecification => ({
  version: 8,
  sources: {
    land: { type: "geojson", data: collection([]) },
    areas: { type: "geojson", data: collection([]), promoteId: "node" },
    network: { type: "geojson", data: collection([]), promoteId: "id" },
  },
  layers: [
    { id: "sea", type: "background", paint: { "background-color": paint("var(--land)") } },
    { id: "land", type: "fill", source: "land", paint: { "fill-color": paint("var(--land)") } },
    { id: "areas", type: "fill", source: "areas", paint: { "fill-color": loadingColour, "fill-opacity": 0.25, "fill-outline-color": paint("var(--ink)") } },
    { id: "links", type: "line", source: "network", filter: ["!", isPoint], paint: { "line-color": loadingColour, "line-width": scaledRadius(0.32), "line-opacity": 0.8 } },
    {
      id: "nodes", type: "circle", source: "network", filter: isPoint,
      layout: { "circle-sort-key": ["get", "radius"] },
      paint: { "circle-radius": scaledRadius(1), "circle-color": loadingColour, "circle-stroke-width": 1, "circle-stroke-color": paint("var(--paper)") },
    },
    { id: "selected", type: "circle", source: "network", filter: selectedFilter(null), paint: { "circle-radius": scaledRadius(1, 5), "circle-opacity": 0, "circle-stroke-width": 2, "circle-stroke-color": paint("var(--ink)") } },
    {
      id: "labels", type: "symbol", source: "network", filter: ["all", isPoint, [">=", ["zoom"], ["get", "labelZoom"]]],
      layout: {
        "text-field": ["get", "name"],
        "text-font": ["system-ui", "sans-serif"],
        "text-size": 12,
        "text-variable-anchor": ["left", "right", "top", "bottom"],
        "text-radial-offset": 1.1,
        "symbol-sort-key": ["get", "labelZoom"],
      },
      paint: { "text-color": paint("var(--ink)"), "text-halo-color": paint("var(--land)"), "text-halo-width": 1.5 },
    },
  ],
});
