import { useSyncExternalStore } from "react";

function subscribe(changed: () => void): () => void {
  window.addEventListener("hashchange", changed);
  return () => window.removeEventListener("hashchange", changed);
}

/** A value kept in the page's address, so that a link or a reload shows the same view. With `replace`, Back passes over its changes. */
export function useAddress(name: string, replace = false): [string | null, (value: string | null) => void] {
  const read = (): URLSearchParams => new URLSearchParams(window.location.hash.slice(1));
  const write = (value: string | null): void => {
    const values = read();
    if (value === null) values.delete(name);
    else values.set(name, value);
    if (!replace) {
      window.location.hash = values.toString();
      return;
    }

    window.history.replaceState(null, "", `#${values.toString()}`);
    window.dispatchEvent(new HashChangeEvent("hashchange"));
  };
  return [useSyncExternalStore(subscribe, () => read().get(name)), write];
}
