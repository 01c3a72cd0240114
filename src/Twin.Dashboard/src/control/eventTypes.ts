import type { NetworkNode } from "../api/types";
import type { Network } from "../network";
import type { ScenarioEvent, Size } from "./types";

interface EventType {
  type: string;
  name: string;
  fits: (node: NetworkNode) => boolean;
  sizes: [size: Size, label: string, unit: string, usual: number][];
}

const generator = (node: NetworkNode): boolean => node.kind === "generator";
const load = (node: NetworkNode): boolean => !generator(node);

export const eventTypes: EventType[] = [
  { type: "generatorOutage", name: "Generator outage", fits: generator, sizes: [] },
  { type: "curtailment", name: "Curtailment", fits: generator, sizes: [["mw", "To", "MW", 0]] },
  { type: "transformerOutage", name: "Transformer outage", fits: (node) => node.kind === "transformer", sizes: [] },
  { type: "loadStep", name: "Load step", fits: load, sizes: [["mw", "Add", "MW", 1]] },
  { type: "loadScale", name: "Load scaling", fits: load, sizes: [["factor", "By", "times", 1.1]] },
  { type: "newConnection", name: "New generator", fits: load, sizes: [["mw", "Capacity", "MW", 5]] },
  { type: "evUptake", name: "More EVs", fits: load, sizes: [["count", "Add", "cars", 500]] },
  { type: "heatPumpUptake", name: "More heat pumps", fits: load, sizes: [["count", "Add", "homes", 500]] },
  { type: "solarUptake", name: "More rooftop solar", fits: load, sizes: [["mw", "Add", "MW", 1]] },
  { type: "battery", name: "Battery", fits: load, sizes: [["mw", "Power", "MW", 1], ["mwh", "Energy", "MWh", 2]] },
  { type: "loadTransfer", name: "Load transfer", fits: () => true, sizes: [] },
  { type: "newRating", name: "New rating", fits: () => true, sizes: [["mw", "Rating", "MW", 10]] },
  { type: "weatherChange", name: "Weather change", fits: () => true, sizes: [["temperatureC", "Warmer", "°C", -5], ["irradianceFactor", "Sun", "times", 1], ["windFactor", "Wind", "times", 1]] },
  { type: "flexibilityEvent", name: "Flexibility", fits: load, sizes: [["priceGbpKwh", "Price", "£/kWh", 0.5]] },
];

export function nameOf(event: ScenarioEvent): string {
  return eventTypes.find(({ type }) => type === event.type)?.name ?? event.type;
}

export function sizesOf(event: ScenarioEvent, network: Network): string {
  return [
    event.direction && `turn ${event.direction}`,
    event.fuel,
    ...(eventTypes.find(({ type }) => type === event.type)?.sizes ?? []).map(([size, label, unit]) => event[size] != null && `${label.toLowerCase()} ${event[size]} ${unit}`),
    event.type === "flexibilityEvent" && event.mw != null && `${event.mw} MW`,
    event.provider && `from ${event.provider}`,
    ...(event.targets ?? []).map(({ node, share }) => `${Math.round(100 * share)}% to ${network.nameOf(node)}`),
  ].filter(Boolean).join(", ");
}
