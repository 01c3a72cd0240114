import { useState, type JSX } from "react";

interface Props {
  label: string;
  unit: string;
  value: number | undefined;
  step?: number;
  placeholder?: string;
  onChange: (value: number | undefined) => void;
}

/** Keeps what is being typed, and passes on the number that it makes, if any. */
export function NumberField({ label, unit, value, step, placeholder, onChange }: Props): JSX.Element {
  const [typed, setTyped] = useState<string>();
  return (
    <label className="field">
      {label}
      <input
        type="number"
        step={step ?? "any"}
        placeholder={placeholder}
        value={typed ?? value ?? ""}
        onBlur={() => setTyped(undefined)}
        onChange={({ target }) => {
          setTyped(target.value);
          onChange(Number.isFinite(target.valueAsNumber) ? target.valueAsNumber : undefined);
        }}
      />
      <span className="quiet">{unit}</span>
    </label>
  );
}
