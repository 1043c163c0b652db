import { CircleAlert, Info, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { create } from 'zustand';
import { Button } from './Button.tsx';
import { IconButton } from './IconButton.tsx';

interface Toast {
  message: string;
  kind: 'info' | 'error';
  action?: { label: string; run(): unknown };
}

const INFO_SHOWN_MS = 6000;
const MOST_TOASTS = 4;
const useToasts = create<Toast[]>(() => []);

/** An error stays until it is dismissed. */
export function showToast(message: string, kind: Toast['kind'] = 'info', action?: Toast['action']): void {
  const toast = { message, kind, action };
  useToasts.setState((shown) => [...shown.filter((one) => one.message !== message), toast].slice(-MOST_TOASTS), true);
  if (kind === 'info') setTimeout(() => dismiss(toast), INFO_SHOWN_MS);
}

export function showError(error: unknown): void {
  showToast(error instanceof Error ? error.message : String(error), 'error');
}

function dismiss(toast: Toast): void {
  useToasts.setState((shown) => shown.filter((one) => one !== toast), true);
}

export function Toasts(): ReactNode {
  const toasts = useToasts();
  return createPortal(
    // The attribute keeps toasts usable above a modal dialog.
    <section className="toasts" aria-label="Notifications" data-react-aria-top-layer>
      {toasts.map((toast) => (
        <div key={toast.message} className={`toast ${toast.kind}`} role={toast.kind === 'error' ? 'alert' : 'status'}>
          {toast.kind === 'error' ? <CircleAlert size={16} aria-hidden /> : <Info size={16} aria-hidden />}
          <p className="selectable">{toast.message}</p>
          {toast.action && <Button onPress={toast.action.run}>{toast.action.label}</Button>}
          <IconButton icon={X} label="Dismiss" onPress={() => dismiss(toast)} />
        </div>
      ))}
    </section>,
    document.body,
  );
}
