import { CircleHelp, CirclePause, Info, type LucideIcon, OctagonX, ShieldAlert, TriangleAlert } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import type { Prompt, RunSummary } from '../../electron/runs/contract.ts';
import type { MessageIcon } from '../../engine/vse/host.ts';
import { answerPrompt, stopRuns, useRuns } from '../runs/store.ts';
import { fileName } from '../text.ts';
import { useTraces } from '../traces/store.ts';
import { eventName } from '../trace-view/event-names.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { TextField } from '../ui/TextField.tsx';
import './prompts.css';

type Props<Kind> = { run: RunSummary; prompt: Extract<Prompt, { kind: Kind }> };

interface Sign {
  Icon: LucideIcon;
  label: string;
  tone: string;
}

const SIGNS: Record<MessageIcon, Sign | undefined> = {
  none: undefined,
  stop: { Icon: OctagonX, label: 'Error', tone: 'tone-bad' },
  question: { Icon: CircleHelp, label: 'Question', tone: '' },
  exclamation: { Icon: TriangleAlert, label: 'Warning', tone: 'tone-warn' },
  information: { Icon: Info, label: 'Information', tone: '' },
};

/** Shows what scripts are waiting for, one at a time and oldest first. */
export function Prompts(): ReactNode {
  const runs = useRuns((state) => state.runs);
  const [setAside, setSetAside] = useState<number[]>([]);
  const [run] = runs
    .filter(({ prompt }) => prompt && prompt.kind !== 'halt' && !setAside.includes(prompt.id))
    .sort((left, right) => left.prompt!.id - right.prompt!.id);
  const prompt = run?.prompt;
  switch (prompt?.kind) {
    case 'message':
      return <MessageBox key={prompt.id} run={run} prompt={prompt} />;
    case 'input':
      return <InputBox key={prompt.id} run={run} prompt={prompt} />;
    case 'write':
      return <WriteConsent key={prompt.id} run={run} prompt={prompt} />;
    case 'pause':
      return <Paused key={prompt.id} run={run} prompt={prompt} onLeave={() => setSetAside([...setAside, prompt.id])} />;
    default:
      return null;
  }
}

function MessageBox({ run, prompt: { title, prompt, icon, buttons, defaultButton } }: Props<'message'>): ReactNode {
  return (
    <ScriptDialog
      run={run}
      title={title}
      sign={SIGNS[icon]}
      message={prompt}
      onClose={() => answerPrompt(run, null)}
      buttons={buttons.map((button) => (
        <Choice
          key={button}
          label={button}
          isDefault={button === defaultButton}
          onPress={() => answerPrompt(run, button)}
        />
      ))}
    />
  );
}

function InputBox({ run, prompt: { title, prompt, defaultText } }: Props<'input'>): ReactNode {
  const [text, setText] = useState(defaultText);
  const cancel = (): void => answerPrompt(run, null);
  return (
    <ScriptDialog
      run={run}
      title={title}
      onClose={cancel}
      onSubmit={() => answerPrompt(run, text)}
      buttons={
        <>
          <Button variant="primary" type="submit">
            OK
          </Button>
          <Button onPress={cancel}>Cancel</Button>
        </>
      }
    >
      <TextField
        label={prompt || 'Value'}
        value={text}
        onChange={setText}
        autoFocus
        onFocus={({ target }) => target.select()}
      />
    </ScriptDialog>
  );
}

function WriteConsent({ run, prompt: { path } }: Props<'write'>): ReactNode {
  const deny = (): void => answerPrompt(run, false);
  return (
    <ScriptDialog
      run={run}
      title="Allow the Script to Write Here?"
      sign={{ Icon: ShieldAlert, label: 'Warning', tone: 'tone-warn' }}
      message={`It wants to write outside its output folder. Any file of this name may be replaced:\n\n${path}`}
      onClose={deny}
      buttons={
        <>
          <Choice label="Allow" onPress={() => answerPrompt(run, true)} />
          <Choice label="Deny" isDefault onPress={deny} />
        </>
      }
    />
  );
}

function Paused({ run, prompt: { event }, onLeave }: Props<'pause'> & { onLeave(): void }): ReactNode {
  const where = event ? ` at ${eventName(event).toLowerCase()}` : '';
  return (
    <ScriptDialog
      run={run}
      title="Script Paused"
      sign={{ Icon: CirclePause, label: 'Paused', tone: '' }}
      message={`The script has paused${where}. To look at the trace first, stay paused and choose Report > Resume later.`}
      onClose={onLeave}
      buttons={
        <>
          <Choice label="Stay Paused" onPress={onLeave} />
          <Choice label="Resume" isDefault onPress={() => answerPrompt(run, true)} />
        </>
      }
    />
  );
}

function Choice({ label, isDefault, onPress }: { label: string; isDefault?: boolean; onPress(): void }): ReactNode {
  return (
    <Button variant={isDefault ? 'primary' : 'plain'} autoFocus={isDefault} onPress={onPress}>
      {label}
    </Button>
  );
}

interface FrameProps extends Pick<Parameters<typeof Dialog>[0], 'title' | 'buttons' | 'onClose' | 'onSubmit'> {
  run: RunSummary;
  sign?: Sign;
  message?: string;
  children?: ReactNode;
}

/** It always names the script, so that none can pose as the app, and always offers a way to stop it. */
function ScriptDialog({ run, title, sign, message, buttons, children, ...handlers }: FrameProps): ReactNode {
  const messageId = useId();
  const tracePath = useTraces(({ traces }) => traces.find(({ id }) => id === run.traceId)?.path ?? '');
  return (
    <Dialog
      {...handlers}
      title={title || run.name}
      role={message === undefined ? 'dialog' : 'alertdialog'}
      describedBy={message === undefined ? undefined : messageId}
      width={480}
      keepsViewClear
      buttons={
        <>
          <Button variant="quiet" onPress={() => stopRuns([run])}>
            Stop Script
          </Button>
          <span className="spacer" />
          {buttons}
        </>
      }
    >
      <p className="muted prompt-origin truncate">
        From the script {run.name}, on {fileName(tracePath)}
      </p>
      {message !== undefined && (
        <div className="prompt-message">
          {sign && <sign.Icon size={24} className={sign.tone} role="img" aria-label={sign.label} />}
          <p id={messageId} className="selectable">
            {message}
          </p>
        </div>
      )}
      {children}
    </Dialog>
  );
}
