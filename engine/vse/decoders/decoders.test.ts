import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { usbmonCapture } from '../../synth/host/usbmon-synth.ts';
import { hasCaptures } from '../../testing/captures.ts';
import { scratchFile, scratchFolder } from '../../testing/scratch.ts';
import { openBytes, openCapture } from '../../testing/traces.ts';
import { Level, TransferType } from '../../trace/vocabulary.ts';
import {
  BULK_IN,
  BULK_OUT,
  bytesOf,
  control,
  enumeration,
  hostTrace,
  problemsOf,
  send,
  wireTrace,
} from '../../usb/classes/testing/traffic.ts';
import { checkScript } from '../check-script.ts';
import { compileEventFilter } from '../event-filter.ts';
import { stockFolder } from '../stock-folder.ts';
import { collect, run, runFile, type TestOptions } from '../testing/run.ts';
import { TransferDecoder } from './transfer-decoder.ts';

const TRANSFERS = 'SendAllChannels(); SendLevelOnly(_XFER); SendAllTraceEvents();';
const VENDOR = enumeration([0xff, 1, 2]);
const [MESSAGE, REQUEST] = [VENDOR.length, VENDOR.length + 1];
const vendorTrace = () =>
  hostTrace([...VENDOR, send(BULK_IN, 'a5 02 e40c 1122334455'), control('c0 11 3412 0000 0100', '07')]);

const MANUAL = readFileSync(join(stockFolder(), '../docs/decoders.md'), 'utf8');
const [MANUAL_SCRIPT, MANUAL_DECODER] = [...MANUAL.matchAll(/^```(\w*)\r?\n(.*?)^```/gms)].map((block) => block[2]);

const endpointDecoder = (body: string, top = '') =>
  `set OutputType = "Mine"; set UsbDecodeType = "Endpoint"; ${top}\nProcessData() { ${body} }`;

async function decoderOf(text: string) {
  return new TransferDecoder(await vendorTrace(), { decoders: [scratchFile('mine.dec', text)] });
}

/** What an expression gives at the vendor's message. */
async function ask(expression: string, options: TestOptions) {
  const result = run(
    await vendorTrace(),
    { start: TRANSFERS, each: `if (in.Index == ${MESSAGE}) NotifyClient(0, [${expression}]);` },
    options,
  );
  return { ...result, values: result.notifications.at(0)?.params };
}

describe('script fields', () => {
  test.each([hostTrace, wireTrace])("the names in the vendor's sample work from any source", async (record) => {
    const trace = await record([
      control('80 06 0203 0904 ff00', '0403 4100'),
      send(BULK_OUT, '0c000000 0100 0110 01000000'),
    ]);
    const both = (name: string) =>
      collect(trace, TRANSFERS, `[GetDecodedScriptField("${name}"), GetHexScriptField("${name}")]`);
    expect(both('wValue')).toEqual([
      ['String descriptor 2', 0x0302],
      ['', null],
    ]);
    expect(both('Code')).toEqual([
      ['', null],
      ['GetDeviceInfo', 0x1001],
    ]);
    expect(['bReqType', 'bRequest', 'wLength', 'wLength*', 'wvalue'].map((name) => both(name)[0])).toEqual([
      ['0x0080', 0x80],
      ['GET_DESCRIPTOR', 6],
      ['255', 255],
      ['', null],
      ['', null],
    ]);
  });

  test('wide fields are raw bytes, and repeated names are counted', async () => {
    const trace = await vendorTrace();
    expect(collect(trace, TRANSFERS, 'GetHexScriptField("Data")')[MESSAGE]).toEqual(bytesOf('a502e40c1122334455'));
    expect(collect(trace, TRANSFERS, 'GetHexScriptField("bEndpointAddress", 2)')[1]).toBe(0x83);
  });

  test('asking below the transfer level warns', async () => {
    const { problems } = run(await wireTrace(VENDOR), {
      start: 'SendAllChannels(); SendAllTraceEvents();',
      each: 'GetHexScriptField("wValue");',
    });
    expect(problems).toEqual([expect.stringContaining('only in transfers')]);
  });

  test('a field that the capture has cut off is not silently absent', async () => {
    const failed = {
      address: 5,
      endpointAddress: 0x81,
      type: TransferType.Bulk,
      data: bytesOf('55534253 07000000 00000000 01'),
    };
    const trace = await openBytes(usbmonCapture((synth) => synth.transfer({ ...failed, captured: 8 })));
    const problemsFor = (name: string) =>
      run(trace, { start: TRANSFERS, each: `GetHexScriptField("${name}");` }).problems;
    expect(problemsFor('bCSWStatus')).toEqual([expect.stringContaining('"bCSWStatus" may be missed')]);
    expect(problemsFor('dCSWTag')).toEqual([]);
  });

  test("a filter has them, with the user's decoders", async () => {
    const decoders = [scratchFile('sensor.dec', MANUAL_DECODER)];
    const filter = compileEventFilter(await vendorTrace(), 'GetHexScriptField("Voltage") == 3300', { decoders });
    expect([MESSAGE, REQUEST].map((index) => filter.matches?.(Level.Transfer, index))).toEqual([true, false]);
  });

  test.skipIf(!hasCaptures)("the manual's script finds the command that a real drive refused", async () => {
    const { output } = runFile(
      await openCapture('usb2-wire/usb_hs_flash_drive.pcapng'),
      scratchFile('failed.pevs', MANUAL_SCRIPT),
    );
    expect(output).toEqual(['PREVENT ALLOW MEDIUM REMOVAL failed']);
  });
});

describe("a user's decoder", () => {
  test("the manual's gives the summary that the manual states", async () => {
    const decoder = await decoderOf(MANUAL_DECODER);
    expect(MANUAL).toContain(`\`${decoder.summary(MESSAGE)}\``);
    expect(decoder.fields(MESSAGE)[0].children?.[1]).toEqual({
      name: 'Voltage',
      text: '3300 mV',
      value: 3300,
      bitOffset: 16,
      bitLength: 16,
    });
    expect(decoder.diagnostics).toEqual([]);
  });

  test.each(['beside the script', 'in an include folder', 'named', 'in a named folder'])(
    'is found %s',
    async (place) => {
      const folder = scratchFolder();
      const path = scratchFile(
        place === 'in a named folder' ? 'below/Sensor.DEC' : 'sensor.dec',
        MANUAL_DECODER,
        folder,
      );
      const options = {
        'beside the script': { folder },
        'in an include folder': { includeFolders: [folder] },
        named: { decoders: [path] },
      }[place];
      expect((await ask('GetHexScriptField("Voltage")', options ?? { decoders: [folder] })).values).toEqual([3300]);
    },
  );

  test('view field entries locate their values, in either byte order', async () => {
    const body = `AddViewFieldEntry("Low", 16, 16, "a"); AddViewFieldEntry("Top", 4, 0, "b");
      AddViewFieldEntry("BYTE_ORDER", 0, 0, "MSB_LSB"); AddViewFieldEntry("FIELD_INIT", 0, 16, "");
      AddViewFieldEntry("High", 16, 0, "c"); AddViewFieldEntry("Wide*", 40, 16, "e#d"); AddCell("Cell", "0x10", null);`;
    const names = ['Low', 'Top', 'High', 'Wide', 'Cell', 'BYTE_ORDER'].map((name) => `GetHexScriptField("${name}")`);
    const { values } = await ask(`${names.join()}, GetDecodedScriptField("Wide*")`, {
      decoders: [scratchFile('mine.dec', endpointDecoder(body))],
    });
    expect(values).toEqual([0x0ce4, 0xa, 0xe40c, bytesOf('1122334455'), 16, null, 'd']);
  });

  test('cells make the summary and entries the fields, where it tells them apart', async () => {
    const decoder = await decoderOf(
      endpointDecoder(`if (in.PrepareFldsForDlg) AddViewFieldEntry("Kind", 8, 0, "long text");
        else { AddCell("Kind", "short", null); BeginCellBlock("More", "", null, 0, _HIDDEN); AddCell("Bad", "x", "why", 0, _ERROR, _EXPANDED); EndCellBlock(); }`),
    );
    expect(decoder.summary(MESSAGE)).toBe('Mine: Kind short');
    expect(decoder.fields(MESSAGE)[0].children).toMatchObject([
      { text: 'long text' },
      { name: 'More', children: [{ problem: 'why' }] },
    ]);
  });

  test('a request decoder gets the setup bytes and the data, and may word the summary', async () => {
    const decoder = await decoderOf(`set UsbDecodeType = "Request"; set UsbReqType = "Vendor"; set UsbReqStr = "";
      ProcessData() { out.Last = GetNBits(in.Data, 64, 8); }
      BuildCellList() { AddCell("Last", Format("%d", out.Last)); }
      RequestDecode() { UsbReqStr = Format("%d\\nbytes", in.DataLength); }`);
    expect([decoder.summary(REQUEST), decoder.summary(2)]).toEqual(['mine.dec: 9 bytes', 'Set configuration 1']);
    expect(decoder.fields(REQUEST)[0].children).toEqual([{ name: 'Last', text: '7', value: 7 }]);
  });

  test.each([
    ['set UsbVendorId = 0x1209; set UsbProductId = [6, 7];', true],
    ['set UsbVendorId = 0x1209; set UsbProductId = 8;', false],
    ['set UsbClassCode = 0xFF; set UsbSubClass = 1; set UsbProtocol = 2;', true],
    ['set UsbClassCode = 0xFF; set UsbSubClass = 0;', false],
    ['set UsbEndpDir = "Out";', false],
    ['set UsbEndpType = "Interrupt";', false],
  ])('with %s it takes the message: %s', async (globals, isTaken) => {
    const decoder = await decoderOf(endpointDecoder('AddCell("A", "b");', globals));
    expect(decoder.summary(MESSAGE)).toBe(isTaken ? 'Mine: A b' : undefined);
  });

  test('nothing carries over from one decode to the next', async () => {
    const body =
      'Seen[0] += 1; out.Count += 1; AddCell("N", FormatEx("%d %d %d", Seen[0], out.Count, GetFieldByteOrder())); SetFieldByteOrder(1);';
    const decoder = await decoderOf(endpointDecoder(body, 'set Seen = [0];'));
    expect([decoder.summary(MESSAGE), decoder.summary(MESSAGE)]).toEqual(['Mine: N 1 1 0', 'Mine: N 1 1 0']);
  });

  test.each([
    ['while (1) {}', /mine\.dec:2:.*endless loop/],
    ['while (1) AddCell("a", "b");', /mine\.dec:2:.*100,000 fields/],
    ['while (1) BeginCellBlock("a", "b");', /mine\.dec:2:.*32 levels/],
    ['ProcessData();', /mine\.dec:2:.*(deep|depth|nest)/],
  ])('%s flags the transfer and ends a script in ERROR', async (body, problem) => {
    const decoder = await decoderOf(endpointDecoder(body));
    expect(problemsOf({ fields: decoder.fields(MESSAGE) })).toEqual([expect.stringMatching(problem)]);
    const result = await ask('GetHexScriptField("Data")', {
      decoders: [scratchFile('mine.dec', endpointDecoder(body))],
    });
    expect(result).toMatchObject({ verdict: 'ERROR', problems: [expect.stringMatching(problem)] });
  });

  test('one that does not compile cannot make a script pass', async () => {
    const folder = scratchFolder();
    const broken = scratchFile('broken.dec', 'ProcessData( {', folder);
    scratchFile('sensor.dec', MANUAL_DECODER, folder);
    const others = await ask('GetHexScriptField("Voltage")', { folder });
    expect([others.values, others.problems[0]]).toEqual([[3300], expect.stringContaining('broken.dec:1:')]);
    expect((await ask('GetHexScriptField("Its field")', { folder })).verdict).toBe('ERROR');
    expect((await ask('GetHexScriptField("Voltage")', { folder, decoders: [broken] })).verdict).toBe('ERROR');
  });

  test.each([
    ['ProcessData() {}', 'UsbDecodeType'],
    ['set UsbDecodeType = "Request";', 'ProcessData'],
    [endpointDecoder('', 'set UsbEndpDir = "Up";'), 'UsbEndpDir must be "In" or "Out"'],
    [endpointDecoder('', 'set UsbVendorId = "1209";'), 'UsbVendorId must be an integer'],
  ])('check refuses %s', (text, message) => {
    expect(checkScript(scratchFile('mine.dec', text))).toMatchObject([
      { severity: 'error', message: expect.stringContaining(message) },
    ]);
  });
});

describe('the shipped example', () => {
  test('compiles without a remark', () => {
    expect(checkScript(join(stockFolder(), 'decoders/ftdi-requests.dec'))).toEqual([]);
  });

  test.skipIf(!hasCaptures)("decodes a real adapter's requests", async () => {
    const trace = await openCapture('totalphase/ft230x.tdc');
    const decoder = new TransferDecoder(trace);
    const summaries = Array.from({ length: trace.transfers.count }, (_, index) => decoder.summary(index));
    expect(summaries).toContain('FTDI: Request Set latency timer, Latency 16 ms');
    // The EEPROM repeats the vendor id, which checks the byte order against the device descriptor.
    expect(summaries).toContain('FTDI: Request Read EEPROM, Address 0x01, Word 0x0403');
  });
});
