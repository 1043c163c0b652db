import type { Noise, ViewFilter } from '../../engine/view/view-types.ts';
import { recall, remember } from '../settings/remembered.ts';

const REMEMBERED = 'trace.hiddenNoise';

export const NOISES: { noise: Noise; name: string; label: string; description: string }[] = [
  { noise: 'sof', name: 'SOF', label: 'Hide SOF', description: 'start-of-frame packets and USB 3 timestamps' },
  { noise: 'nak', name: 'NAK', label: 'Hide NAK Polling', description: 'attempts that moved no data: NAK and NRDY' },
  { noise: 'idle', name: 'Idle', label: 'Hide Idle', description: 'keep-alives, and logical and electrical idle' },
  {
    noise: 'link',
    name: 'Link',
    label: 'Hide Link Noise',
    description: 'chirps, line states, training sets, LFPS, SKP and link commands',
  },
];

export const NO_FILTER: ViewFilter = { hiddenNoise: [], hiddenDevices: [], hiddenEndpoints: [], expression: '' };

/** A trace opens with the noise hidden that the user last chose; at first, all of it. */
export function startingFilter(): ViewFilter {
  const all = NOISES.map(({ noise }) => noise);
  const chosen = recall(REMEMBERED, all);
  return { ...NO_FILTER, hiddenNoise: all.filter((noise) => chosen.includes(noise)) };
}

export function rememberNoise(hiddenNoise: Noise[]): void {
  remember(REMEMBERED, hiddenNoise);
}
