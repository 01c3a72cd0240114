import { useState, type JSX } from "react";
import { request } from "../api/client";

/** Saves a route's series as CSV, or the file that it sends. A plain link could not send the key. */
export function Download({ path, children = "CSV" }: { path: string; children?: string }): JSX.Element {
  const [problem, setProblem] = useState<string>();
  const save = async (): Promise<void> => {
    const reply = await request(`${path}${path.includes("?") ? "&" : "?"}format=csv`);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await reply.blob());
    link.download = /filename="?([^";]+)/.exec(reply.headers.get("Content-Disposition") ?? "")?.[1] ?? "twin.csv";
    link.click();
    URL.revokeObjectURL(link.href);
    setProblem(undefined);
  };
  return (
    <>
      <button type="button" className="action" onClick={() => void save().catch((error: unknown) => setProblem(String(error)))}>↓ {children}</button>
      {problem && <span role="alert" className="problem">{problem}</span>}
    </>
  );
}
