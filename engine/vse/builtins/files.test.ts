import { chmodSync, existsSync, linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { EOL } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { capturePath, hasCaptures } from '../../testing/captures.ts';
import { hasTshark, tsharkFields } from '../../testing/programs.ts';
import { scratchFile, scratchFolder } from '../../testing/scratch.ts';
import { openCapture, openForTest } from '../../testing/traces.ts';
import { collect, run, type TestOptions } from '../testing/run.ts';
import { acksAt, hostTrace, mixedTrace } from '../testing/traces.ts';

const isWindows = process.platform === 'win32';
const read = (...parts: string[]) => readFileSync(join(...parts), 'utf8');
const perform = async (start: string, options?: TestOptions) =>
  run(await acksAt(0), { start, finish: 'ScriptPassed();' }, options);
const writeTo = (path: string, options?: TestOptions) =>
  perform(`Write(OpenFile(${JSON.stringify(path)}), "new");`, options);

describe('writing', () => {
  test('text is written in lines, replaced or appended, and not after CloseFile', async () => {
    const { outputFolder, files, problems } = await perform(`
      f = OpenFile("a.txt"); WriteString(f, "lost"); CloseFile(f);
      f = OpenFile("a.txt", 0, _FO_TEXT); WriteString(f, "é"); CloseFile(f); WriteString(f, "late");
      WriteString(OpenFile("a.txt", 1), 12);`);
    expect(read(outputFolder, 'a.txt')).toBe(`é${EOL}12${EOL}`);
    expect({ files, problems }).toEqual({ files: [join(outputFolder, 'a.txt')], problems: [] });
  });

  test.each([
    ['Write(f, 0x01020304);', '04030201'],
    ['Write(f, 0x01020304, 2);', '0403'],
    ['Write(f, "abc", 2); WriteString(f, Format("%c", 0xE9));', '6162e9'],
    ["Write(f, '00FF10'); Write(f, null);", '00ff10'],
    ['Write(f, [1, "a", [\'07\']]); Write(f, [1, 2], 1);', '0100000061070102'],
    ["r = '5A'; for (i = 0; i < 17; i++) r += r; Write(f, 1, 1); Write(f, r);", `01${'5a'.repeat(2 ** 17)}`],
  ])('binary: %s', async (calls, hex) => {
    const { outputFolder } = await perform(`f = OpenFile("a.bin", 0, _FO_BINARY); ${calls}`);
    expect(readFileSync(join(outputFolder, 'a.bin'), 'hex')).toBe(hex);
  });

  test('a path in place of a handle draws a warning', async () => {
    expect((await perform('WriteString("a.txt", "x");')).problems).toEqual([
      'WriteString needs a handle from OpenFile, not "a.txt".',
    ]);
  });

  test('what was written before an error is kept', async () => {
    const { verdict, outputFolder } = await perform('Write(OpenFile("a.txt"), "kept"); OnStartScript();');
    expect(verdict).toBe('ERROR');
    expect(read(outputFolder, 'a.txt')).toContain('kept');
  });

  test('open files are limited', async () => {
    const { verdict, problems } = await perform('for (i = 0; ; i++) OpenFile("f" + i);');
    expect([verdict, ...problems]).toEqual(['ERROR', 'The script exceeds the limit of 256 open files.']);
  });

  test
    .skipIf(!existsSync('/dev/full'))
    .each(['WriteString(OpenFile("/dev/full"), "x");', 'CreateTraceFile("/dev/full");'])(
    'a full disk is an error: %s',
    async (start) => {
      const { verdict, problems } = await perform(start, { allowedFolders: ['/dev'] });
      expect([verdict, ...problems]).toEqual(['ERROR', expect.stringContaining('the disk is full')]);
    },
  );
});

describe('the write policy', () => {
  test.skipIf(isWindows).each([
    ['logs\\a.txt', 'logs/a.txt'],
    ['D:\\log.txt', 'log.txt'],
    ['c:/Temp/../../../log.txt', 'log.txt'],
    ['\\\\server\\share\\log.txt', 'server/share/log.txt'],
    ['..more.txt', '..more.txt'],
  ])('%s goes under the output folder', async (path, expected) => {
    expect(read((await writeTo(path)).outputFolder, expected)).toBe('new');
  });

  test.each(['../escape.txt', 'a/../../escape.txt', '..\\escape.txt', '../out-sibling/escape.txt'])(
    '%s is refused, and nothing is created',
    async (path) => {
      const folder = scratchFolder();
      expect((await writeTo(path, { folder })).problems).toEqual([
        expect.stringContaining('outside the output folder'),
      ]);
      expect(readdirSync(folder)).toEqual(['probe.pevs']);
    },
  );

  test('an allowed folder needs no consent, and consent is asked once a path', async () => {
    const elsewhere = scratchFolder();
    const asked: string[] = [];
    const host = { allowWrite: (path: string) => asked.push(path) > 0 };
    await writeTo(join(elsewhere, 'a.txt'), { host, allowedFolders: [elsewhere] });
    const path = JSON.stringify(join(elsewhere, 'b.txt'));
    await perform(`OpenFile(${path}); OpenFile(${path});`, { host });
    expect(asked).toEqual([join(elsewhere, 'b.txt')]);
    expect(readdirSync(elsewhere)).toEqual(['a.txt', 'b.txt']);
  });

  test.skipIf(isWindows).each(['folder/kept.txt', 'folder/sub/new.txt', 'file', 'dangling', 'hard', 'loop'])(
    'the link in %s is no way out',
    async (path) => {
      const [folder, elsewhere] = [scratchFolder(), scratchFolder()];
      const kept = scratchFile('kept.txt', 'old', elsewhere);
      mkdirSync(join(folder, 'out'));
      const links = { folder: elsewhere, file: kept, dangling: join(elsewhere, 'new.txt'), loop: 'loop' };
      for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, 'out', name));
      if (path === 'hard') linkSync(kept, join(folder, 'out', 'hard'));
      expect((await writeTo(path, { folder })).problems).toEqual([expect.stringContaining('OpenFile cannot open')]);
      expect([readdirSync(elsewhere), read(kept)]).toEqual([['kept.txt'], 'old']);
    },
  );

  test('traces, scripts and includes are never overwritten, with or without consent', async () => {
    const folder = scratchFolder();
    const trace = await acksAt(0);
    const before = readFileSync(trace.facts.path);
    const include = scratchFile('own.inc', '# mine', folder);
    const other = scratchFile('other.pcap', 'other', folder);
    linkSync(trace.facts.path, join(folder, 'alias'));
    const start = `OpenFile(GetTraceName()); CreateTraceFile("alias"); OpenFile("probe.pevs", 1);
      OpenFile("own.inc"); OpenFile("other.pcap");`;
    const options = { folder, outputFolder: folder, protectedFiles: [other], host: { allowWrite: () => true } };
    const { problems, files } = run(trace, { top: '%include "own.inc"', start }, options);
    expect(problems).toEqual(Array(5).fill(expect.stringContaining('never overwritten')));
    expect([files, readFileSync(trace.facts.path), read(include), read(other)]).toEqual([
      [],
      before,
      '# mine',
      'other',
    ]);
  });

  test.each(['', '.', 'x'.repeat(300)])('a path that is no file gives null and a reason (%#)', async (path) => {
    const folder = scratchFolder();
    const { output, problems } = await perform(`ReportText(OpenFile("${path}") == null);`, {
      folder,
      outputFolder: folder,
    });
    expect({ output, problems }).toEqual({ output: ['1'], problems: [expect.stringContaining('cannot open')] });
  });
});

describe('ShowInBrowser', () => {
  test('shows what has been written so far, and also a closed file', async () => {
    const contents: string[] = [];
    const start =
      'f = OpenFile("a.HTML"); Write(f, "1"); ShowInBrowser(f); Write(f, "2"); CloseFile(f); ShowInBrowser(f);';
    await perform(start, { host: { showDocument: (path) => void contents.push(read(path)) } });
    expect(contents).toEqual(['1', '12']);
  });

  test.each(['a.exe', 'a.bat', 'a.sh', 'a.txt.js', 'a.hta', 'a.desktop', 'a'])('does not open %s', async (name) => {
    const result = await perform(`ShowInBrowser(OpenFile("${name}"));`);
    expect(result).toMatchObject({ shown: [], problems: [expect.stringContaining('only documents')] });
  });

  test.skipIf(isWindows)(
    'does not open an executable file, or a link to a program, under the name of a document',
    async () => {
      const folder = scratchFolder();
      chmodSync(scratchFile('out/a.txt', '', folder), 0o755);
      symlinkSync('b.sh', join(folder, 'out', 'b.txt'));
      const { shown, problems } = await perform('ShowInBrowser(OpenFile("a.txt")); ShowInBrowser(OpenFile("b.txt"));', {
        folder,
      });
      expect([shown, problems.length]).toEqual([[], 2]);
    },
  );
});

describe('trace export', () => {
  const exporting = (filters: string) => ({
    top: 'set File = 0;',
    start: `File = CreateTraceFile("part.usb"); ${filters}`,
    each: 'AddEventToTraceFile(File);',
    finish: 'CloseTraceFile(File); AddEventToTraceFile(File); OpenTraceFile("part.usb");',
  });

  test('holds each packet once, in order, whatever the levels', async () => {
    const trace = await mixedTrace();
    const filters =
      'SendLevel(_ANY); SendTransfer(_ANY, 6); SendTransaction(_T_IN, _ANY, 6); SendUsb2HskPackets(PID_NAK);';
    const { openedTraces, outputFolder, problems } = run(trace, exporting(filters));
    expect({ openedTraces, problems }).toEqual({ openedTraces: [join(outputFolder, 'part.usb')], problems: [] });
    const all = collect(trace, 'SendPktsWithBadCRC();', 'in.RawPacket');
    expect(collect(await openForTest(openedTraces[0]), '', 'in.RawPacket')).toEqual([all[11], ...all.slice(17, 22)]);
  });

  test('takes host-side transfers, and is completed if the script leaves it open', async () => {
    const { files } = run(await hostTrace(), {
      ...exporting('SendLevel(_XFER); SendTransfer(_X_INTERRUPT);'),
      finish: '',
    });
    expect(collect(await openForTest(files[0]), 'SendLevel(_XFER);', '[in.Endp, in.PayloadLength]')).toEqual([[2, 10]]);
  });

  test('OpenTraceFile says why it cannot', async () => {
    const { problems, openedTraces } = await perform(
      'OpenTraceFile("none"); CreateTraceFile("a"); OpenTraceFile("a");',
    );
    expect(problems).toEqual([
      expect.stringContaining('there is no file'),
      expect.stringContaining('still being written'),
    ]);
    expect(openedTraces).toEqual([]);
  });

  test.skipIf(!hasCaptures || !hasTshark)('tshark reads the same packets and times from it', async () => {
    const name = 'usb2-wire/emf2022-badge.pcap';
    const { files } = run(await openCapture(name), exporting('SendUsb2DataPackets();'));
    const fields = ['frame.time_epoch', 'usbll.pid', 'usbll.data'];
    const expected = tsharkFields(capturePath(name), fields, ['-Y', 'usbll.crc16']);
    expect(expected.length).toBeGreaterThan(50);
    expect(tsharkFields(files[0], fields)).toEqual(expected);
  });
});
