import type { JSX } from "react";
import { generatorColour, loadingBands, noDataColour, unratedColour, type Basis } from "../loading";
import { Choice } from "../shell/Choice";

const entries = [
  ...loadingBands,
  { colour: generatorColour, label: "generator" },
  { colour: unratedColour, label: "no rating" },
  { colour: noDataColour, label: "no recent value" },
];

export function Legend({ basis, onBasis }: { basis: Basis; onBasis: (basis: Basis) => void }): JSX.Element {
  return (
    <div className="legend">
      <Choice label="Loading" value={basis} onChange={onBasis} options={[["now", "Loading now"], ["peak", "24 h peak"]]} />
      <ul>
        {entries.map(({ colour, label }) => (
          <li key={label}><span className="dot" style={{ background: colour }} />{label}</li>
        ))}
      </ul>
    </div>
  );
}
