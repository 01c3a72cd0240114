import { useState } from "react";

export interface Action {
  /** Does nothing while an earlier one is still running. */
  run: (work: () => Promise<unknown>) => void;
  busy: boolean;
  problem: string | undefined;
}

/** Something that a user sets off, and why it was last refused. */
export function useAction(): Action {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  const run = (work: () => Promise<unknown>): void => {
    if (busy) return;
    setBusy(true);
    setProblem(undefined);
    work().catch((refusal: unknown) => setProblem(refusal instanceof Error ? refusal.message : String(refusal))).finally(() => setBusy(false));
  };
  return { run, busy, problem };
}
