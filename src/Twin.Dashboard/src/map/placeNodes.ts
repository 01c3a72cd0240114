import type { NetworkNode } from "../api/types";
import type { Network } from "../network";

export type Position = [lon: number, lat: number];

export interface Placement {
  positions: Map<string, Position>;
  /** No node has a position, so the picture is a diagram and not a map. */
  schematic: boolean;
}

const firstRingDegrees = 0.012;

/**
 * A position for every node that should be drawn. One without its own, or on top of another, goes on a ring around that
 * point or its parent. A system or a GSP group is not a place, and is drawn only where its children need it.
 */
export function placeNodes(network: Network): Placement {
  const positions = new Map<string, Position>();
  const taken = new Set<string>();
  const own = (node: NetworkNode): Position | undefined => (node.lat === null || node.lon === null ? undefined : [node.lon, node.lat]);
  const placedBelow = (node: NetworkNode): Position[] =>
    network.childrenOf(node.id).flatMap((child) => {
      const position = own(child);
      return position ? [position] : placedBelow(child);
    });
  const schematic = !network.nodes.some(own);

  const place = (siblings: NetworkNode[], around: Position, ring: number): void => {
    siblings.forEach((node, index) => {
      const children = network.childrenOf(node.id);
      const wanted = own(node) ?? centreOf(placedBelow(node)) ?? around;
      const crowded = taken.has(wanted.join());
      const position = crowded ? onRing(wanted, ring, (index + 0.3) / siblings.length) : wanted;
      const isArea = node.kind === "system" || node.kind === "gsp_group";
      if (!isArea || children.length === 0 || children.some((child) => !own(child) && placedBelow(child).length === 0)) {
        positions.set(node.id, position);
        taken.add(position.join());
      }
      place(children, position, crowded ? ring * Math.min(0.6, 2 / siblings.length) : firstRingDegrees);
    });
  };
  place(network.childrenOf(null), centreOf(network.nodes.flatMap((node) => { const position = own(node); return position ? [position] : []; })) ?? [0, 0], 4 * firstRingDegrees);
  return { positions, schematic };
}

function centreOf(points: Position[]): Position | undefined {
  const mean = (axis: 0 | 1): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return points.length === 0 ? undefined : [mean(0), mean(1)];
}

function onRing([lon, lat]: Position, degrees: number, turns: number): Position {
  const angle = 2 * Math.PI * turns;
  return [lon + (degrees * Math.sin(angle)) / Math.max(0.1, Math.cos((lat * Math.PI) / 180)), Math.max(-85, Math.min(85, lat + degrees * Math.cos(angle)))];
}
