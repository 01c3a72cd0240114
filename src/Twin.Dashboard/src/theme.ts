import { useSyncExternalStore } from "react";

export type Theme = "light" | "dark";

const item = "twin-theme";
const systemIsDark = window.matchMedia("(prefers-color-scheme: dark)");
const listeners = new Set<() => void>();

function current(): Theme {
  const chosen = localStorage.getItem(item);
  return chosen === "light" || chosen === "dark" ? chosen : systemIsDark.matches ? "dark" : "light";
}

function apply(): void {
  document.documentElement.dataset.theme = current();
  listeners.forEach((changed) => changed());
}

function subscribe(changed: () => void): () => void {
  listeners.add(changed);
  return () => listeners.delete(changed);
}

apply();
systemIsDark.addEventListener("change", apply);

/** The system's theme, until the user chooses one. */
export function useTheme(): [Theme, (theme: Theme) => void] {
  return [useSyncExternalStore(subscribe, current), (theme) => {
    localStorage.setItem(item, theme);
    apply();
  }];
}

/** A colour for a canvas, which cannot read the style sheet's variables. */
export function paint(colour: string): string {
  return colour.startsWith("var(") ? getComputedStyle(document.documentElement).getPropertyValue(colour.slice(4, -1)).trim() : colour;
}
