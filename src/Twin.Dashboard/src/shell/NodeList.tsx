import { useState, type JSX } from "react";
import type { NetworkNode } from "../api/types";
import { kindNames, mw, percent } from "../format";
import type { NodeLoading } from "../loading";
import type { Network } from "../network";
import { Choice } from "./Choice";

const mostListed = 100;
const mostSiblings = 400;

interface Props {
  network: Network;
  loading: (node: NetworkNode) => NodeLoading;
  selected: NetworkNode | undefined;
  onSelect: (id: string) => void;
}

/** The network as a tree, as a ranking by loading, or as the results of a search. */
export function NodeList({ network, loading, selected, onSelect }: Props): JSX.Element {
  const [search, setSearch] = useState("");
  const [view, setView] = useState<"tree" | "loaded">("tree");
  const [toggled, setToggled] = useState<ReadonlyMap<string, boolean>>(new Map());
  const aboveSelected = new Set(selected ? network.ancestorsOf(selected) : []);
  const isOpen = (node: NetworkNode): boolean =>
    toggled.get(node.id) ?? (aboveSelected.has(node) || network.nodes.length <= 30 || (network.nodes.length <= 1000 ? ["system", "gsp_group", "gsp", "bsp"] : ["system"]).includes(node.kind));

  const row = (node: NetworkNode, depth?: number): JSX.Element => {
    const { netMw, share, colour } = loading(node);
    const opens = depth !== undefined && network.childrenOf(node.id).length > 0;
    return (
      <li key={node.id} style={{ paddingLeft: 10 * (depth ?? 0) }} aria-current={node === selected}>
        {opens ? (
          <button type="button" className="twisty" aria-expanded={isOpen(node)} aria-label={`Nodes below ${node.name}`} onClick={() => setToggled(new Map(toggled).set(node.id, !isOpen(node)))} />
        ) : <span className="twisty" />}
        <button type="button" className="entry" data-node={node.id} title={`${node.name} (${kindNames[node.kind]})`} onClick={() => onSelect(node.id)}>
          <span className="dot" style={{ background: colour }} />
          <span className="name">{node.name}</span>
          <span className="value">{share === null ? mw(netMw !== null && node.kind === "generator" ? -netMw : netMw) : percent(share)}</span>
        </button>
      </li>
    );
  };
  const branch = (parent: string | null, depth: number): JSX.Element[] =>
    network.childrenOf(parent).flatMap((node, index) =>
      index < mostSiblings || node === selected || aboveSelected.has(node) ? [row(node, depth), ...(isOpen(node) ? branch(node.id, depth + 1) : [])]
      : index === mostSiblings ? [<li key={node.id} className="quiet">Search for the other {network.childrenOf(parent).length - mostSiblings}</li>] : []);

  const wanted = search.trim().toLowerCase();
  const listed = wanted
    ? network.nodes.filter((node) => `${node.name} ${node.id}`.toLowerCase().includes(wanted))
    : view === "loaded"
      ? network.nodes.map((node) => ({ node, share: loading(node).share ?? -1 })).filter(({ share }) => share >= 0).sort((a, b) => b.share - a.share).map(({ node }) => node)
      : undefined;
  return (
    <nav aria-label="Nodes">
      <input type="search" placeholder={`Search ${network.nodes.length} nodes`} aria-label="Search nodes" value={search} onChange={(event) => setSearch(event.target.value)} onKeyDown={({ key }) => key === "Enter" && listed?.[0] && onSelect(listed[0].id)} />
      <Choice label="List" value={view} onChange={setView} options={[["tree", "Network"], ["loaded", "Most loaded"]]} />
      <ul>{listed ? listed.slice(0, mostListed).map((node) => row(node)) : branch(null, 0)}</ul>
      {listed?.length === 0 && <p className="quiet">{wanted ? "No node matches." : "No node has both a rating and a recent value."}</p>}
      {listed && listed.length > mostListed && <p className="quiet">The first {mostListed} of {listed.length}.</p>}
    </nav>
  );
}
