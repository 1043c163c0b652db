import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button as AriaButton, type ButtonProps } from 'react-aria-components';

interface Props extends Omit<ButtonProps, 'children' | 'className'> {
  variant?: 'plain' | 'primary' | 'quiet' | 'link';
  icon?: LucideIcon;
  children: ReactNode;
}

export function Button({ variant = 'plain', icon: Icon, children, ...props }: Props): ReactNode {
  return (
    <AriaButton {...props} className={`button ${variant}`}>
      {Icon && <Icon size={14} aria-hidden />}
      {children}
    </AriaButton>
  );
}
