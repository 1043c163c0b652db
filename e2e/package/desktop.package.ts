import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { ROOT } from '../../build/root.mjs';
import { FALLBACK_EXECUTABLE } from '../../build/runtime/fallback.mjs';
import { sharedApp } from '../fixtures/app.ts';
import { editorIn } from '../fixtures/editor.ts';
import { samplePath, script, scriptsIn } from '../fixtures/scripts.ts';

const app = sharedApp((app) => [
  app.write('my trace.pcapng', readFileSync(samplePath())),
  app.write('mine.pevs', script({ event: 'if (in.Pid == PID_STAL) ScriptFailed();' })),
]);
const editor = editorIn(app);
const scripts = scriptsIn(app);

test('the app runs from its own files, and has its icon', async () => {
  const folder = await app.inMain(({ app }) => app.getAppPath());
  expect(folder.startsWith(dirname(dirname(process.env.BUSPROOF_PACKAGED_APP!)))).toBe(true);
  const icon = join(folder, 'dist', 'icon.png');
  const size = await app.inMain(({ nativeImage }, path) => nativeImage.createFromPath(path).getSize(), icon);
  expect(size).toEqual({ width: 256, height: 256 });
});

test('it starts on a trace and a script, which is corrected in Monaco and run', async () => {
  await expect(app.page).toHaveTitle(/my trace\.pcapng/);
  await expect(editor.problem(/Did you mean "PID_STALL"/)).toBeVisible();
  await editor.text().getByText('PID_STAL').dblclick();
  await editor.type('PID_STALL');
  await app.press('Escape', 'Mod+S');
  await expect(editor.pane()).toContainText('No problems');
  await editor.button('Run Script').click();
  await expect(scripts.verdict()).toHaveText('FAILED');
  expect(app.page.workers().map((worker) => worker.url())).toContain('app://busproof/editor-worker.js');
});

test('a file manager hands the running app paths or URLs', async () => {
  const trace = app.write('twö #2.pcapng', readFileSync(samplePath()));
  const { executablePath, args } = app.commandLine([pathToFileURL(trace).href, app.write('old.vse', script({}))]);
  spawnSync(executablePath, args, { timeout: 60_000, stdio: 'ignore' });
  await expect(app.page).toHaveTitle(/twö #2\.pcapng/);
  await expect(editor.tab('old.vse')).toBeVisible();
});

test("macOS's open-file event opens a trace or a script", async () => {
  const paths = [app.write('finder.pcapng', readFileSync(samplePath())), app.write('finder.pevs', script({}))];
  await app.inMain(({ app }, paths) => {
    for (const path of paths) app.emit('open-file', { preventDefault() {} }, path);
  }, paths);
  await expect(app.page).toHaveTitle(/finder\.pcapng/);
  await expect(editor.tab('finder.pevs')).toBeVisible();
});

test('installers are not built from the fallback runtime', () => {
  test.skip(process.env.BUSPROOF_TEST_ELECTRON !== FALLBACK_EXECUTABLE, 'The fallback runtime is not in use.');
  const args = [join(ROOT, 'build', 'package', 'package.mjs'), '--out', join(app.folder, 'release')];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(stderr).toContain('never built from the fallback runtime');
  expect(status).toBe(2);
});
