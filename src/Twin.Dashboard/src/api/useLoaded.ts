import { useEffect, useEffectEvent, useState } from "react";
import { ApiError } from "./client";

export interface Loaded<T> {
  value?: T;
  error?: Error;
}

/**
 * Loads again whenever `subject` or `revision` changes. The last value stays while a new revision loads, so that a live
 * view does not blink, but it is never shown for another subject.
 */
export function useLoaded<T>(subject: string, revision: string | number, load: (signal: AbortSignal) => Promise<T>): Loaded<T> {
  const [state, setState] = useState<Loaded<T> & { subject?: string }>({});
  const start = useEffectEvent(load);
  useEffect(() => {
    const cancel = new AbortController();
    start(cancel.signal).then(
      (value) => {
        if (!cancel.signal.aborted) setState({ subject, value });
      },
      (error: unknown) => {
        if (cancel.signal.aborted) return;
        // A refusal withdraws the value; a twin that cannot be reached leaves the last one on show.
        const cause = error instanceof Error ? error : new Error(String(error));
        setState((last) => ({ subject, error: cause, value: last.subject === subject && !(cause instanceof ApiError) ? last.value : undefined }));
      },
    );
    return () => cancel.abort();
  }, [subject, revision]);
  return state.subject === subject ? state : {};
}
