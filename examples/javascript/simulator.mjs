// Tries a growing load at a node, and prints what it does to the peak. Usage: node simulator.mjs URL NODE
import { connect } from "./twin.mjs";

const [url, node] = process.argv.slice(2);
const call = connect(url, process.env.TWIN_API_KEY);

const scenario = await call("POST", "scenarios", { name: "A growing load" });
for (const step of [1, 2, 3]) {
  // The key makes it safe to send the event again after a time-out.
  await call("POST", `scenarios/${scenario.id}/events`, { type: "loadStep", node, mw: 0.5, key: `step-${step}` });
  const { items } = await call("GET", `scenarios/${scenario.id}/comparison`);
  const { basePeakMw, peakMw } = items.find((item) => item.node === node);
  console.log(`step ${step}: the peak is ${(peakMw - basePeakMw).toFixed(2)} MW higher`);
}
await call("DELETE", `scenarios/${scenario.id}`);
