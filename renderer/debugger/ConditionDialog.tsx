import { type ReactNode, useState } from 'react';
import type { Breakpoint } from '../../engine/runner/debug/debug-types.ts';
import { parseExpression } from '../../engine/csl/syntax/parser.ts';
import { SourceFile } from '../../engine/csl/syntax/source-file.ts';
import { fileName } from '../text.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { TextField } from '../ui/TextField.tsx';
import { setBreakpoint } from './breakpoints.ts';
import { useDebugger } from './store.ts';

const close = (): void => useDebugger.setState({ editing: undefined });

export function ConditionDialog({ breakpoint: { file, line, condition = '' } }: { breakpoint: Breakpoint }): ReactNode {
  const [text, setText] = useState(condition);
  const [error, setError] = useState<string>();
  const submit = (): void => {
    const wanted = text.trim();
    const { diagnostics } = parseExpression(new SourceFile('', wanted));
    const problem = wanted && diagnostics.find(({ severity }) => severity === 'error');
    if (problem) return setError(problem.message);
    setBreakpoint({ file, line, ...(wanted && { condition: wanted }) });
    close();
  };
  return (
    <Dialog
      title={`Breakpoint on Line ${line} of ${fileName(file)}`}
      onClose={close}
      onSubmit={submit}
      buttons={
        <>
          <Button onPress={close}>Cancel</Button>
          <Button variant="primary" type="submit">
            Set Breakpoint
          </Button>
        </>
      }
    >
      <TextField
        label="Stop only when"
        placeholder="in.Index == 41"
        description="An expression over in., out., globals and locals. Leave it empty to stop every time."
        autoFocus
        maxLength={10_000}
        value={text}
        error={error}
        onChange={(changed) => {
          setText(changed);
          setError(undefined);
        }}
      />
    </Dialog>
  );
}
