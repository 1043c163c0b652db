import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { ROOT } from '../../build/root.mjs';
import { sharedApp } from '../fixtures/app.ts';
import { editorIn } from '../fixtures/editor.ts';
import { copyOfSample, traceViewIn } from '../fixtures/trace-view.ts';

const SCRIPT = `set DecoderDesc = "Flags every STALL handshake";

%include "VSTools.inc"

set Stalls = 0;

OnStartScript()
{
    SendLevelOnly(_PKT);
    SendAllChannels();
    SendAllTraceEvents();
}

ProcessEvent()
{
    if (in.Pid == PID_STALL) Flag("STALL");
    return Complete();
}

# Marks the current packet and prints why.
Flag(reason)
{
    Stalls++;
    text = FormatEx("%s in packet %d", reason, in.Index);
    SetMarker(text);
    ReportText(text);
}

OnFinishScript()
{
    if (Stalls > 0) ScriptFailed();
    else ScriptPassed();
}
`;

const WITHOUT_SCRATCH_PATH = '.editor-status .truncate { visibility: hidden }';

const app = sharedApp((app) => {
  app.writeSettings({ theme: 'light' });
  return [copyOfSample(app, 'flash-drive.pcapng')];
});
const editor = editorIn(app);
const shoot = (name: string) =>
  app.page.screenshot({
    path: join(ROOT, 'docs', 'images', `${name}.png`),
    animations: 'disabled',
    style: WITHOUT_SCRATCH_PATH,
  });

test('the editor and the debugger', async () => {
  await editor.open(app.write('my-stalls.pevs', SCRIPT.replace('SetMarker', 'SetMarkr')));
  await editor.goTo(16, 28);
  await editor.type(' || in.Pid == PID_N');
  await expect(editor.pane().locator('.suggest-widget')).toContainText('PID_NAK');
  await expect(editor.problem('SetMarkr')).toBeVisible();
  await expect(editor.problem('PID_N')).toBeVisible();
  await shoot('editor');

  await app.press('Escape');
  app.write('my-stalls.pevs', SCRIPT);
  await editor.button('Load from Disk').click();
  await app.menu('View', 'Theme', 'Dark');
  await editor.goTo(25);
  await app.press('F9');
  await editor.pane().locator('.breakpoint-glyph').waitFor();
  await editor.button('Debug Script').click();
  await expect(editor.variable('STALL in packet')).toBeVisible();
  await editor.addWatch('Stalls');
  await editor.addWatch('in.Pid == PID_STALL');
  await expect(editor.watch('PID_STALL: 1')).toBeVisible();
  await expect(traceViewIn(app).selected()).toContainText('STALL');
  await shoot('debugger');
});
