import type { ReactNode } from 'react';
import { describeShortcut } from '../commands/shortcuts.ts';
import { IS_MAC } from '../ipc.ts';

export function Shortcut({ keys }: { keys: string | undefined }): ReactNode {
  return keys && <kbd>{describeShortcut(keys, IS_MAC)}</kbd>;
}
