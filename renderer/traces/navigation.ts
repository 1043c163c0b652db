import type { EventRef } from '../../engine/trace/vocabulary.ts';
import { controllerOf } from './lifecycle.ts';
import { activateTrace } from './store.ts';

/** Brings the trace forward and shows the event, whatever hides it. The keyboard focus stays where it is. */
export function goToEvent(id: number, event: EventRef): void {
  activateTrace(id);
  void controllerOf(id)?.jump(event);
}
