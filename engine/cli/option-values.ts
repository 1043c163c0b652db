import { InvalidArgumentError } from 'commander';
import { Level } from '../trace/vocabulary.ts';
import { ENDPOINT_IN } from '../usb/requests.ts';

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function assignments(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('It must have the form NAME=VALUE.');
  return { ...earlier, [text.slice(0, equals).trim()]: text.slice(equals + 1) };
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

export function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (!(seconds > 0 && seconds < Infinity)) throw new InvalidArgumentError('It must be a number of seconds above 0.');
  return seconds;
}

export function parseShard(text: string): Shard {
  const [, index, count] = Array.from(/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? [], Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('It must be I/N with I from 1 to N, as in 2/4.');
  return { index, count };
}

const LEVELS_BY_NAME = new Map([
  ['packet', Level.Packet],
  ['transaction', Level.Transaction],
  ['split', Level.Split],
  ['splittransaction', Level.Split],
  ['transfer', Level.Transfer],
]);

export function parseLevel(text: string): Level {
  const level = LEVELS_BY_NAME.get(text.toLowerCase().replace(/[- ]|s$/g, ''));
  if (level === undefined) throw new InvalidArgumentError('It must be packet, transaction, split or transfer.');
  return level;
}

export function parseNumber(text: string): number {
  if (!/^(\d{1,9}|0x[\da-f]{1,8})$/i.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const LAST_ENDPOINT = 15;

/** Gives bEndpointAddress, from `0x81` or `1in`. */
export function parseEndpoint(text: string): number {
  const [, digits, direction] = /^(\d{1,3}|0x[\da-f]{1,2}) ?(in|out)?$/i.exec(text) ?? [];
  const number = direction ? Number(digits) : Number(digits) - (Number(digits) & ENDPOINT_IN);
  if (!(number <= LAST_ENDPOINT)) throw new InvalidArgumentError('It must be an endpoint such as 0x81, 1in or 2out.');
  return Number(digits) | (direction?.toLowerCase() === 'in' ? ENDPOINT_IN : 0);
}
