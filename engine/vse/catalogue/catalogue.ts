import type { Catalogue } from '../../csl/catalogue/declarations.ts';
import { DIALOGS } from './dialogs.ts';
import { EVENTS } from './events.ts';
import { ENDPOINTS, RECORDING } from './evidence.ts';
import type { Family } from './family.ts';
import { FILES, TRACE_FILES } from './files.ts';
import { INFORMATION, NAVIGATION, OUTPUT, RUN_CONTROL } from './general.ts';
import { SCRIPT_FIELDS } from './script-fields.ts';
import { SENDING } from './sending.ts';
import { TIMERS, TIMES } from './times.ts';
import { UNSUPPORTED } from './unsupported.ts';
import { UPPER_LEVELS } from './upper-levels.ts';
import { USB2_PACKETS } from './usb2-packets.ts';
import { USB3_EVENTS } from './usb3-events.ts';
import { USB3_PACKETS, USB3_SENDING } from './usb3-packets.ts';

/** In the order of the reference. A new family adds a line here, and one in `../families.ts`. */
export const FAMILIES: readonly Family[] = [
  RUN_CONTROL,
  SENDING,
  EVENTS,
  USB2_PACKETS,
  UPPER_LEVELS,
  USB3_EVENTS,
  USB3_PACKETS,
  USB3_SENDING,
  SCRIPT_FIELDS,
  ENDPOINTS,
  RECORDING,
  OUTPUT,
  NAVIGATION,
  TIMES,
  TIMERS,
  INFORMATION,
  FILES,
  TRACE_FILES,
  DIALOGS,
  ...UNSUPPORTED,
];

export function catalogueOf(families: readonly Family[]): Catalogue {
  return {
    functions: families.flatMap(({ functions = {}, unsupported }) =>
      Object.entries(functions).map(([name, { takes, doc }]) => {
        const parameters = takes.map((one) => ({ name: one.replace('?', ''), optional: one.endsWith('?') }));
        return { name, parameters, doc, unsupported };
      }),
    ),
    // An unsupported constant keeps its value: the vendor's includes compare every event with dozens of them.
    constants: families.flatMap(({ constants = {} }) =>
      Object.entries(constants).map(([name, { value, doc }]) => ({ name, value, doc })),
    ),
    inMembers: families.flatMap(({ members = {}, unsupported }) =>
      Object.entries(members).map(([name, doc]) => ({ name, doc, unsupported })),
    ),
    outMembers: [
      { name: 'Result', doc: 'The verdict, a _VERIFICATION_ constant. Setting it in ProcessEvent ends the run.' },
    ],
    entryPoints: ['OnStartScript', 'ProcessEvent', 'OnFinishScript', 'OnResetScript'],
  };
}

export const CATALOGUE: Catalogue = catalogueOf(FAMILIES);
