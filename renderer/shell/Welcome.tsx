import { FilePlus2, FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import { runCommand, useCommand } from '../commands/registry.ts';
import { invoke } from '../ipc.ts';
import { fileName, folderOf } from '../text.ts';
import { Button } from '../ui/Button.tsx';
import { Shortcut } from '../ui/Shortcut.tsx';
import { useRecentTraces } from './files.ts';
import { useSamples } from './samples.ts';
import './welcome.css';

const KEYS_TO_KNOW = ['file.open', 'run.dialog', 'run.again', 'palette.open'];

export function Welcome(): ReactNode {
  const samples = useSamples();
  const recent = useRecentTraces();
  return (
    <section className="welcome" aria-label="Welcome">
      <div>
        <h1>Busproof</h1>
        <p className="muted">Open a USB capture, run verification scripts over it, and go to what they find.</p>
        <div className="welcome-actions">
          <Button variant="primary" icon={FolderOpen} onPress={() => runCommand('file.open')}>
            Open a Capture…
          </Button>
          <Button icon={FilePlus2} onPress={() => runCommand('file.newScript')}>
            New Script…
          </Button>
          <span className="muted">or drop captures, scripts or a script folder on this window</span>
        </div>
        <div className="welcome-lists">
          <section aria-label="Samples">
            <h2>Samples</h2>
            {samples.map(({ fileName, title, description }) => (
              <Choice key={fileName} title={title} onPress={() => invoke('shell.openSample', fileName)}>
                <span className="muted">{description}</span>
              </Choice>
            ))}
          </section>
          <section aria-label="Recent">
            <h2>Recent</h2>
            {recent.length === 0 && <p className="muted">Captures that you open will be listed here.</p>}
            {recent.map((path) => (
              <Choice key={path} title={fileName(path)} onPress={() => invoke('shell.openFiles', [path])}>
                <span className="muted truncate" title={path}>
                  {folderOf(path)}
                </span>
              </Choice>
            ))}
          </section>
        </div>
        <ul className="welcome-keys" aria-label="Shortcuts">
          {KEYS_TO_KNOW.map((id) => (
            <KeyToKnow key={id} id={id} />
          ))}
        </ul>
      </div>
    </section>
  );
}

function Choice({ title, onPress, children }: { title: string; onPress(): unknown; children: ReactNode }): ReactNode {
  return (
    <AriaButton className="welcome-choice" onPress={onPress}>
      <b className="truncate">{title}</b>
      {children}
    </AriaButton>
  );
}

function KeyToKnow({ id }: { id: string }): ReactNode {
  const command = useCommand(id);
  return (
    <li>
      <Shortcut keys={command?.shortcut} /> {command?.label.replace(/…$/, '')}
    </li>
  );
}
