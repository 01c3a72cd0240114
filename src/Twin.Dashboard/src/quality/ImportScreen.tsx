import { startTransition, useActionState, type JSX } from "react";
import { request } from "../api/client";

interface Outcome {
  summary?: string;
  notes?: string[];
  skippedRows?: string[];
  problem?: string;
}

/** "--node rose-hill --series 'T1 MW'" as the upload's query. */
function queryOf(options: string): URLSearchParams {
  const pairs = options.split(/(?:^|\s)--/).map((option) => option.trim()).filter(Boolean).map((option) => /^([^\s=]+)[\s=]*["']?(.*?)["']?$/.exec(option) ?? []);
  return new URLSearchParams(pairs.map(([, name = "", value = ""]) => [name, value]));
}

async function upload(_: Outcome, form: FormData): Promise<Outcome> {
  const query = queryOf(form.get("options") as string);
  form.delete("options");
  try {
    return (await (await request(`imports?${query.toString()}`, { method: "POST", body: form })).json()) as Outcome;
  } catch (error) {
    return { problem: error instanceof Error ? error.message : String(error) };
  }
}

export function ImportScreen(): JSX.Element {
  const [outcome, send, sending] = useActionState(upload, {});
  return (
    <main className="page wide">
      {/* Submitted by hand, because a form's own action would clear the chosen files after a refusal. */}
      <form className="import" onSubmit={(event) => { event.preventDefault(); startTransition(() => send(new FormData(event.currentTarget))); }}>
        <h2>Import files</h2>
        <p className="quiet">
          Measurements in CSV, TSV, xlsx or Parquet; a network table or a mapping of signals; SSEN's headroom file; NGED's capacity register with its
          locations; CIM equipment with its geography; D0036 settlement files; MOSMIX or Open-Meteo weather; or NESO's and Elexon's system data. Nothing is stored unless all of it can be read.
        </p>
        <label>Files <input type="file" name="files" multiple required /></label>
        <label>Options <input name="options" placeholder="--node rose-hill --time-zone Europe/London" /></label>
        <button type="submit" disabled={sending}>{sending ? "Importing…" : "Import"}</button>
        {!sending && outcome.problem && <p role="alert" className="problem">{outcome.problem}</p>}
        {!sending && outcome.summary && <p data-testid="imported"><strong>{outcome.summary}</strong></p>}
        {!sending && <ul>{[...(outcome.notes ?? []), ...(outcome.skippedRows ?? []).map((row) => `Skipped ${row}`)].map((note) => <li key={note}>{note}</li>)}</ul>}
      </form>
    </main>
  );
}
