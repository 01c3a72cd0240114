/**
 * A function that calls a route of the twin at the address, and throws the cause of any refusal.
 * @param {string} url
 * @param {string | undefined} key
 */
export function connect(url, key) {
  /** @type {(method: string, route: string, body?: unknown) => Promise<any>} */
  const call = async (method, route, body) => {
    const reply = await fetch(`${url}/api/v1/${route}`, { method, headers: { "Content-Type": "application/json", "X-Api-Key": key ?? "" }, body: JSON.stringify(body) });
    if (!reply.ok) throw new Error((await reply.json()).detail);
    return reply.status === 204 ? undefined : reply.json();
  };
  return call;
}
