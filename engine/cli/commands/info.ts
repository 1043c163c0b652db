import { durationText, grouped, hexDigits } from '../../common/number-text.ts';
import type { DeviceInfo, TraceInfo } from '../../library/api.ts';
import { traceInfo } from '../../library/trace-info.ts';
import { NS_PER_SECOND } from '../../trace/trace-time.ts';
import { ExitStatus } from '../exit-status.ts';
import { interruption } from '../interrupt.ts';
import { readTrace, type TraceOptions } from '../read-trace.ts';
import { stdout } from '../terminal/streams.ts';
import { hanging, indented, paint } from '../terminal/style.ts';

const LABEL_WIDTH = 20;

export async function info(path: string, options: TraceOptions & { json?: boolean }): Promise<ExitStatus> {
  const trace = await readTrace(path, options, interruption().signal);
  try {
    const found = traceInfo(trace);
    stdout.post(options.json ? `${JSON.stringify(found, null, 2)}\n` : infoText(found));
    return ExitStatus.Success;
  } finally {
    trace.close();
  }
}

function infoText({ path, format, contents, durationSeconds, counts, devices, warnings }: TraceInfo): string {
  const hasSeveralBuses = devices.some((device) => device.bus !== devices[0].bus);
  const rows = [
    ['Trace', path],
    ['Format', [format, ...contents].join(', ')],
    ['Duration', durationText(Math.round(durationSeconds * NS_PER_SECOND))],
    ['Packets', grouped(counts.packet)],
    ['Transactions', grouped(counts.transaction)],
    ['Split transactions', grouped(counts.splitTransaction)],
    ['Transfers', grouped(counts.transfer)],
    ['Devices', devices.map((device) => deviceText(device, hasSeveralBuses)).join('\n') || 'none'],
  ];
  return [
    ...rows.map(([label, value]) => `${paint('quiet', label.padEnd(LABEL_WIDTH))}${hanging(value, LABEL_WIDTH)}\n`),
    ...warnings.map((warning) => indented(`warning: ${warning}`, 0, 'warn')),
  ].join('');
}

function deviceText({ bus, address, vendorId, productId, name, speed }: DeviceInfo, showsBus: boolean): string {
  const place = `${showsBus ? `bus ${bus}, ` : ''}address ${String(address).padEnd(3)}`;
  const ids = vendorId === null ? '' : `${hexDigits(vendorId, 4)}:${hexDigits(productId ?? 0, 4)}`;
  return `${place} ${ids.padEnd(9)}  ${name}${speed ? ` (${speed})` : ''}`;
}
