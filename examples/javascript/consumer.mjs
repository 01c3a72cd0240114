// Prints a node's forecast peak, its flexible assets and its alerts. Usage: node consumer.mjs URL NODE
import { connect } from "./twin.mjs";

const [url, node] = process.argv.slice(2);
const call = connect(url, process.env.TWIN_API_KEY);
const id = encodeURIComponent(node);

const { points } = await call("GET", `nodes/${id}/forecast`);
const peak = points.reduce((most, point) => (point.netMw > most.netMw ? point : most));
console.log(`peak ${peak.netMw.toFixed(2)} MW at ${peak.time}, and ${peak.quantiles.q95.toFixed(2)} MW at the 95% quantile`);
console.log(`flexible homes and assets: ${(await call("GET", `assets?node=${id}`)).count ?? "withheld"}`);
console.log(`alerts: ${(await call("GET", `alerts?node=${id}`)).total}`);
