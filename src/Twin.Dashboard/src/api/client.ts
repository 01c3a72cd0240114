import type { NetworkNode } from "./types";

const keyItem = "twin-api-key";

/** The key lasts as long as the tab and never goes into an address that could be shared. */
export const apiKey = {
  read: (): string => sessionStorage.getItem(keyItem) ?? "",
  write: (key: string): void => sessionStorage.setItem(keyItem, key),
};

export class ApiError extends Error {
  constructor(readonly status: number, detail: string) {
    super(detail);
  }
}

export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  if (apiKey.read()) headers.set("X-Api-Key", apiKey.read());
  const reply = await fetch(path.startsWith("/") ? path : `/api/v1/${path}`, { ...init, headers });
  if (reply.ok) return reply;
  const problem = (await reply.json().catch(() => ({}))) as { detail?: string };
  throw new ApiError(reply.status, problem.detail ?? `the twin answered ${reply.status}`);
}

export async function get<T>(path: string, signal?: AbortSignal): Promise<T> {
  return (await (await request(path, { signal })).json()) as T;
}

export function send(method: string, path: string, body?: unknown, signal?: AbortSignal): Promise<Response> {
  return request(path, { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body), signal });
}

export async function post<T>(path: string, body: unknown, signal?: AbortSignal): Promise<T> {
  return (await (await send("POST", path, body, signal)).json()) as T;
}

export function nodePath(id: string, rest: string): string {
  return `nodes/${encodeURIComponent(id)}/${rest}`;
}

export async function getAllNodes(signal: AbortSignal): Promise<NetworkNode[]> {
  const nodes: NetworkNode[] = [];
  for (let path: string | null = "nodes?limit=5000"; path; ) {
    const page: { items: NetworkNode[]; next: string | null } = await get(path, signal);
    nodes.push(...page.items);
    path = page.next;
  }
  return nodes;
}
