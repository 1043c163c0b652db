import { type FormEvent, type ReactNode, useState } from 'react';
import type { SignalRole } from '../../engine/capture/usb3/signal-roles.ts';
import { fileName } from '../text.ts';
import { Button } from '../ui/Button.tsx';
import { closeTrace, reloadTrace } from './lifecycle.ts';
import type { OpenTrace } from './store.ts';

/** Asks which signals of a VCD file are the PIPE interface. */
export function SignalChoice({ trace, roles }: { trace: OpenTrace; roles: SignalRole[] }): ReactNode {
  const [signals, setSignals] = useState(() =>
    Object.fromEntries(roles.map(({ role, chosen = '' }) => [role, chosen])),
  );
  const [megahertz, setMegahertz] = useState(trace.signals?.clock_mhz ?? '');
  const open = (event: FormEvent): void => {
    event.preventDefault();
    void reloadTrace({ ...trace, signals: { ...signals, clock_mhz: megahertz } });
  };
  return (
    <form className="signal-choice" aria-label="Choose signals" onSubmit={open}>
      <h2>Choose the PIPE signals of {fileName(trace.path)}</h2>
      <p className="muted selectable" role="alert">
        {trace.error}
      </p>
      <div className="signal-roles">
        {roles.map(({ role, description, candidates }) => (
          <label key={role}>
            <span className="truncate" title={description}>
              <span className="mono">{role}</span> <span className="muted">{description}</span>
            </span>
            <select
              className="input"
              value={signals[role]}
              onChange={({ target }) => setSignals({ ...signals, [role]: target.value })}
            >
              <option value="">None</option>
              {candidates.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
        ))}
        <label>
          <span>
            <span className="mono">clock_mhz</span>{' '}
            <span className="muted">Clock rate, if the file counts samples and not time</span>
          </span>
          <input
            className="input"
            type="number"
            min={1}
            max={1000}
            step="any"
            value={megahertz}
            onChange={({ target }) => setMegahertz(target.value)}
          />
        </label>
      </div>
      <div className="button-row">
        <Button type="submit" variant="primary">
          Open with These Signals
        </Button>
        <Button onPress={() => closeTrace(trace.id)}>Cancel</Button>
      </div>
    </form>
  );
}
