import type { Feature, FeatureCollection } from "geojson";
import type { ExpressionSpecification, StyleSpecification } from "maplibre-gl";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import landUrl from "world-atlas/land-50m.json?url";
import type { NetworkNode, NodeKind } from "../api/types";
import type { Network } from "../network";
import type { Position } from "./placeNodes";

export const landColour = "#f4f3ee";
export const seaColour = "#dbe7ef";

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

/** A point for each node and a line to its parent, both in the node's colour. */
export function networkFeatures(network: Network, positions: Map<string, Position>, colourOf: (node: NetworkNode) => string): FeatureCollection {
  return collection(network.nodes.flatMap((node): Feature[] => {
    const here = positions.get(node.id);
    const parent = node.parent === null ? undefined : positions.get(node.parent);
    if (!here) return [];
    const properties = { id: node.id, name: node.name, colour: colourOf(node), ...looks[node.kind], ...(positions.size <= 30 && { labelZoom: 0 }) };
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

export const mapStyle: StyleSpecification = {
  version: 8,
  sources: {
    land: { type: "geojson", data: collection([]) },
    network: { type: "geojson", data: collection([]) },
  },
  layers: [
    { id: "sea", type: "background", paint: { "background-color": landColour } },
    { id: "land", type: "fill", source: "land", paint: { "fill-color": landColour } },
    { id: "links", type: "line", source: "network", filter: ["!", isPoint], paint: { "line-color": ["get", "colour"], "line-width": scaledRadius(0.32), "line-opacity": 0.8 } },
    {
      id: "nodes", type: "circle", source: "network", filter: isPoint,
      layout: { "circle-sort-key": ["get", "radius"] },
      paint: { "circle-radius": scaledRadius(1), "circle-color": ["get", "colour"], "circle-stroke-width": 1, "circle-stroke-color": "#ffffff" },
    },
    { id: "selected", type: "circle", source: "network", filter: selectedFilter(null), paint: { "circle-radius": scaledRadius(1, 5), "circle-opacity": 0, "circle-stroke-width": 2, "circle-stroke-color": "#17202a" } },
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
      paint: { "text-color": "#26303b", "text-halo-color": landColour, "text-halo-width": 1.5 },
    },
  ],
};
