import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { SERIAL_ADAPTER, SERIAL_OUT } from '../../../engine/synth/devices/serial-adapter.ts';
import { usbmonCapture } from '../../../engine/synth/host/usbmon-synth.ts';
import { hasCaptures } from '../../../engine/testing/captures.ts';
import { openBytes, openCapture } from '../../../engine/testing/traces.ts';
import { Speed, TransferType } from '../../../engine/trace/vocabulary.ts';
import { check, enumerated, traceOf } from '../testing/checks.ts';

it.skipIf(!hasCaptures)('summarises a real enumeration', async () => {
  const { verdict, output } = check(await openCapture('usb2-wire/usb_fs_vcp.pcapng'), 'enumeration-summary');
  expect(verdict).toBe('DONE');
  expect(output).toEqual(
    expect.arrayContaining([
      'Device 6666:8800, USB 2.00, on bus 0, full speed',
      '  Product: Virtual COM-Port',
      '      Endpoint 0x82: bulk, 64 bytes, bInterval 0',
      expect.stringContaining('GET_DESCRIPTOR (device qualifier) to address 27: STALL'),
    ]),
  );
});

it('shows device strings in any script, on one line', async () => {
  const port = enumerated({ ...SERIAL_ADAPTER, product: '串口 Ω\n\x1b' }, { speed: Speed.Full });
  expect(check(await traceOf(port), 'enumeration-summary').output).toContain('  Product: 串口 Ω??');
});

it('tabulates throughput and latency, beyond what an integer holds', async () => {
  const capture = usbmonCapture((host) => {
    for (const microseconds of [1e6, 3e6]) {
      const read = host.submit({ address: 5, endpointAddress: 0x81, type: TransferType.Bulk, requested: 2e9 });
      host.wait(microseconds - 20);
      host.complete(read, 0, 2e9);
      host.wait(-20);
    }
  });
  const { output } = check(await openBytes(capture), 'endpoint-throughput');
  expect(output[1].replace(/ +/g, ' ')).toBe(
    'bus 1 address 5 endpoint 1 IN bulk 2 4000000000 1000.00 MB/s 1.000 sec 2.000 sec 3.000 sec',
  );
});

it('extracts a payload without its retries, and writes only when asked', async () => {
  const port = enumerated(SERIAL_ADAPTER, { speed: Speed.Full });
  port.transfer(SERIAL_OUT, Buffer.from('one '), { naks: 2, faults: { 0: 'lostAck' } });
  port.transfer(SERIAL_OUT, Buffer.from('two'));
  const trace = await traceOf(port);
  const preview = check(trace, 'payload-extraction');
  expect(preview.output[0]).toBe('address 5 endpoint 2 OUT: 7 bytes, starting 6F 6E 65 20');
  expect(existsSync(preview.outputFolder)).toBe(false);
  const { files } = check(trace, 'payload-extraction', { globals: { WriteFiles: 1 } });
  expect(files.map((file) => [basename(file), readFileSync(file, 'utf8')])).toEqual([
    ['payload-1-address5-endpoint2-out.bin', 'one two'],
  ]);
});
