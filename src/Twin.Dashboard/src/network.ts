import type { NetworkNode } from "./api/types";

/** The nodes that carry flow, by id and by parent. Portfolios are kept apart. */
export class Network {
  readonly nodes: NetworkNode[];
  readonly portfolios: Map<string, NetworkNode>;
  private readonly byId: Map<string, NetworkNode>;
  private readonly byParent = new Map<string | null, NetworkNode[]>();

  constructor(all: NetworkNode[]) {
    const nodes = (this.nodes = all.filter((node) => node.kind !== "portfolio"));
    this.portfolios = new Map(all.filter((node) => node.kind === "portfolio").map((node) => [node.id, node]));
    this.byId = new Map(nodes.map((node) => [node.id, node]));
    const order = new Intl.Collator("en-GB", { numeric: true });
    for (const node of nodes.toSorted((a, b) => order.compare(a.name, b.name))) {
      const siblings = this.byParent.get(node.parent);
      if (siblings) siblings.push(node);
      else this.byParent.set(node.parent, [node]);
    }
  }

  find(id: string | null): NetworkNode | undefined {
    return id === null ? undefined : this.byId.get(id);
  }

  nameOf(id: string): string {
    return (this.byId.get(id) ?? this.portfolios.get(id))?.name ?? id;
  }

  /** The children of a node, or the roots for null, in order of name. */
  childrenOf(id: string | null): NetworkNode[] {
    return this.byParent.get(id) ?? [];
  }

  /** The node and everything below it. */
  subtreeOf(id: string): NetworkNode[] {
    const node = this.find(id);
    return node ? [node, ...this.childrenOf(id).flatMap((child) => this.subtreeOf(child.id))] : [];
  }

  /** From the root down to the node's parent. */
  ancestorsOf(node: NetworkNode): NetworkNode[] {
    const parent = this.find(node.parent);
    return parent ? [...this.ancestorsOf(parent), parent] : [];
  }
}
