import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, type ButtonProps, Tooltip, TooltipTrigger } from 'react-aria-components';
import { Shortcut } from './Shortcut.tsx';

interface Props extends Omit<ButtonProps, 'children' | 'className'> {
  icon: LucideIcon;
  /** The accessible name and the tooltip. */
  label: string;
  showLabel?: boolean;
  shortcut?: string;
  /** Makes it a toggle. */
  isSelected?: boolean;
}

export function IconButton({ icon: Icon, label, showLabel, shortcut, isSelected, ...props }: Props): ReactNode {
  return (
    <TooltipTrigger delay={500} closeDelay={0}>
      <Button
        {...props}
        className={`button quiet ${showLabel ? '' : 'icon-only'}`}
        aria-label={label}
        aria-pressed={isSelected}
      >
        <Icon size={15} aria-hidden />
        {showLabel && label}
      </Button>
      <Tooltip className="tooltip" placement="bottom" offset={6}>
        {label} <Shortcut keys={shortcut} />
      </Tooltip>
    </TooltipTrigger>
  );
}
