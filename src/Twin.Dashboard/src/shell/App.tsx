import { useState, type JSX } from "react";
import { ApiError, apiKey, get } from "../api/client";
import type { TwinStatus } from "../api/types";
import { useLoaded } from "../api/useLoaded";
import { Shell } from "./Shell";

/** Shows the twin once it answers, asking for a key if it wants one. */
export function App(): JSX.Element {
  const [attempt, setAttempt] = useState(0);
  const { value: status, error } = useLoaded("status", attempt, (signal) => get<TwinStatus>("status", signal));
  const retry = (): void => setAttempt(attempt + 1);
  if (status) return <Shell initial={status} />;
  if (!error) return <p className="notice">Connecting…</p>;
  if (error instanceof ApiError && error.status === 401) return <KeyForm refused={apiKey.read() !== ""} onKey={retry} />;
  return <p className="notice" role="alert">The twin cannot be reached: {error.message} <button type="button" onClick={retry}>Try again</button></p>;
}

function KeyForm({ refused, onKey }: { refused: boolean; onKey: () => void }): JSX.Element {
  const submit = (form: FormData): void => {
    // A character that no key has would make every later request fail before it is sent.
    apiKey.write((form.get("key") as string).trim().replace(/[^!-~]/g, "?"));
    onKey();
  };
  return (
    <form className="key-form" action={submit}>
      <h1>Twin</h1>
      <label htmlFor="key">API key</label>
      <input id="key" name="key" type="password" autoComplete="off" autoFocus required />
      {refused && <p role="alert" className="problem">That key is not known, or no longer works.</p>}
      <button type="submit">Open</button>
      <p className="quiet">Make one with <code>twin key add NAME --role reader --data DIR</code></p>
    </form>
  );
}
