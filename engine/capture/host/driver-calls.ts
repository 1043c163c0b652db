/** Linux records each request as it goes to the bus. Windows and macOS record the calls that lead to them. */
import type { TraceFacts } from '../../trace/trace.ts';
import { USBMON_CONTENT } from './usbmon-layout.ts';

/** Exports are usbmon records whatever their source, so they keep this as a warning. */
export const DRIVER_CALLS_CAVEAT =
  'Converted from a Windows or macOS capture, which may lack requests that the driver made.';

export function recordsDriverCalls({ isHostSide, contents, warnings }: TraceFacts): boolean {
  return isHostSide && (!contents.includes(USBMON_CONTENT) || warnings.includes(DRIVER_CALLS_CAVEAT));
}
