import { hex } from '../common/number-text.ts';

/** Linux gives a negative errno, Windows a USBD_STATUS and macOS an IOReturn. The three ranges do not overlap. */
const MEANINGS = new Map<number, string>([
  [-2, 'Killed by the driver (ENOENT)'],
  [-18, 'Isochronous transfer only partly done (EXDEV)'],
  [-19, 'Device removed (ENODEV)'],
  [-32, 'Endpoint stalled (EPIPE)'],
  [-62, 'No answer (ETIME)'],
  [-71, 'Protocol error (EPROTO)'],
  [-75, 'Babble (EOVERFLOW)'],
  [-84, 'Bad CRC or no answer (EILSEQ)'],
  [-104, 'Unlinked by the driver (ECONNRESET)'],
  [-108, 'Device or controller disabled (ESHUTDOWN)'],
  [-110, 'Timed out (ETIMEDOUT)'],
  [-121, 'Short read (EREMOTEIO)'],
  [0xc0000001 | 0, 'Bad CRC'],
  [0xc0000004 | 0, 'Endpoint stalled'],
  [0xc0000005 | 0, 'Device not responding'],
  [0xc0000011 | 0, 'Transaction error'],
  [0xc0000012 | 0, 'Babble'],
  [0xc0000030 | 0, 'Endpoint halted'],
  [0xc0006000 | 0, 'Timed out'],
  [0xc0007000 | 0, 'Device removed'],
  [0xc0010000 | 0, 'Cancelled'],
  [0xe00002d6 | 0, 'Timed out'],
  [0xe00002eb | 0, 'Aborted'],
  [0xe00002ed | 0, 'Device not responding'],
  [0xe000404f | 0, 'Endpoint stalled'],
]);

const codeText = (status: number): string => (Math.abs(status) < 0x10000 ? `${status}` : hex(status >>> 0, 8));

export function hostStatusMeaning(status: number): string {
  return MEANINGS.get(status) ?? `Host status ${codeText(status)}`;
}

export function hostStatusText(status: number): string {
  return MEANINGS.has(status) ? `${codeText(status)}: ${MEANINGS.get(status)}` : codeText(status);
}
