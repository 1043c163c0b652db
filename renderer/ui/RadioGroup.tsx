import { type ReactNode, useId } from 'react';

interface Props<Value> {
  label: string;
  /** The label of each value. */
  options: [Value, string][];
  value: Value;
  onChange(value: Value): void;
}

export function RadioGroup<Value>({ label, options, value, onChange }: Props<Value>): ReactNode {
  const name = useId();
  return (
    <div className="radio-group" role="radiogroup" aria-label={label}>
      <span aria-hidden>{label}</span>
      {options.map(([option, text]) => (
        <label key={text} className="choice">
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {text}
        </label>
      ))}
    </div>
  );
}
