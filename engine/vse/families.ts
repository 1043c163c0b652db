/** The implementation of each family in the catalogue. */
import type { Bindings } from '../csl/embedding.ts';
import { dialogs } from './builtins/dialogs.ts';
import { files } from './builtins/files.ts';
import type { EventContext, Implementation, RunContext } from './builtins/implementation.ts';
import { information } from './builtins/information.ts';
import { navigation } from './builtins/navigation.ts';
import { output } from './builtins/output.ts';
import { runControl } from './builtins/run-control.ts';
import { sending } from './builtins/sending.ts';
import { timers } from './builtins/timers.ts';
import { times } from './builtins/times.ts';
import { traceFiles } from './builtins/trace-files.ts';
import { scriptFields } from './decoders/script-fields.ts';
import { endpoints } from './evidence/endpoints.ts';
import { recording } from './evidence/recording.ts';
import { sharedMembers } from './members/shared.ts';
import { upperLevelMembers } from './members/upper-levels.ts';
import { usb2PacketMembers } from './members/usb2-packets.ts';
import { usb3Packets } from './usb3/packets.ts';
import { usb3Sending } from './usb3/sending.ts';

/** These only look at the event, so event filters have them too. */
export const EVENT_FAMILIES: readonly Implementation<EventContext>[] = [
  sharedMembers,
  usb2PacketMembers,
  usb3Packets,
  upperLevelMembers,
  times,
  scriptFields,
  endpoints,
  recording,
];

export const RUN_FAMILIES: readonly Implementation<RunContext>[] = [
  ...EVENT_FAMILIES,
  runControl,
  sending,
  usb3Sending,
  output,
  navigation,
  timers,
  information,
  files,
  traceFiles,
  dialogs,
];

export function bindFamilies<Context>(
  implementations: readonly Implementation<Context>[],
  context: Context,
): Pick<Bindings, 'bindFunction' | 'bindMember'> {
  type Created = ReturnType<Implementation<Context>['create']>;
  const created = new Map<Implementation<Context>, Created>();
  const supplierOf = (kind: keyof Created, name: string): Created => {
    const implementation = implementations.find(({ family }) => Object.hasOwn(family[kind] ?? {}, name));
    if (!implementation) return {};
    if (!created.has(implementation)) created.set(implementation, implementation.create(context));
    return created.get(implementation) as Created;
  };
  return {
    bindFunction: (name) => supplierOf('functions', name).functions?.[name],
    bindMember: (name) => supplierOf('members', name).members?.[name],
  };
}
