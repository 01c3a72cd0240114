import type { JSX } from "react";
import { generatorColour, loadingBands, noDataColour, unratedColour, type Basis } from "../loading";
import { Choice } from "../shell/Choice";

const entries = [
  ...loadingBands,
  { colour: generatorColour, label: "generator" },
  { colour: unratedColour, label: "no rating" },
  { colour: noDataColour, label: "no value" },
];

/** The choice of basis is offered only for the live present. */
export function Legend({ basis, onBasis }: { basis: Basis | undefined; onBasis: (basis: Basis) => void }): JSX.Element {
  return (
    <div className="legend">
      {basis && <Choice label="Loading" value={basis} onChange={onBasis} options={[["now", "Latest"], ["peak", "24 h peak"]]} />}
      <details open>
        <summary>Loading</summary>
        <ul>{entries.map(({ colour, label }) => <li key={label}><span className="dot" style={{ background: colour }} />{label}</li>)}</ul>
      </details>
    </div>
  );
}
