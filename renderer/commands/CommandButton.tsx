import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../ui/IconButton.tsx';
import { isEnabled, runCommand, useCommand } from './registry.ts';

/** A toolbar button that takes its name, shortcut and state from a command. */
export function CommandButton({
  id,
  icon,
  showLabel,
}: {
  id: string;
  icon: LucideIcon;
  showLabel?: boolean;
}): ReactNode {
  const command = useCommand(id);
  if (!command) return null;
  return (
    <IconButton
      icon={icon}
      label={command.label.replace(/…$/, '')}
      showLabel={showLabel}
      shortcut={command.shortcut}
      isSelected={command.checked}
      isDisabled={!isEnabled(command)}
      onPress={() => runCommand(id)}
    />
  );
}
