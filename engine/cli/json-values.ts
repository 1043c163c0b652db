import type { PlainValue } from '../vse/run-types.ts';

/** A script value in JSON. Raw bytes are an object that holds them in hex. */
export type JsonValue = number | string | null | { bytes: string } | JsonValue[];

export function toJsonValue(value: PlainValue): JsonValue {
  if (value instanceof Uint8Array) return { bytes: Buffer.from(value).toString('hex') };
  return Array.isArray(value) ? value.map(toJsonValue) : value;
}

export function fromJsonValue(value: unknown): PlainValue {
  if (value === null || typeof value === 'number' || typeof value === 'string') return value;
  if (typeof value === 'boolean') return Number(value);
  if (Array.isArray(value)) return value.map(fromJsonValue);
  const hex = (value as { bytes?: unknown } | undefined)?.bytes;
  if (typeof hex === 'string' && hex.length % 2 === 0 && /^[\da-f]*$/i.test(hex)) {
    return new Uint8Array(Buffer.from(hex, 'hex'));
  }
  throw new Error('A script value is a number, a string, null, a list, or raw bytes such as {"bytes": "0aff"}.');
}
