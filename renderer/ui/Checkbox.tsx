import type { ReactNode } from 'react';

interface Props {
  isSelected: boolean;
  isDisabled?: boolean;
  onChange(isSelected: boolean): void;
  children: ReactNode;
}

export function Checkbox({ isSelected, isDisabled, onChange, children }: Props): ReactNode {
  return (
    <label className="choice">
      <input
        type="checkbox"
        checked={isSelected}
        disabled={isDisabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      {children}
    </label>
  );
}
