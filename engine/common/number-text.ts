export function hexDigits(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function hex(value: number, digits = 2): string {
  return `0x${hexDigits(value, digits)}`;
}

/** Avoids `toLocaleString`, whose first call loads locale data and slows every short run. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, noun: string): string {
  return count === 1 ? noun : `${noun}s`;
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${plural(count, noun)}`;
}

export function sizeText(bytes: number): string {
  const units = ['kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return power === 0 ? counted(bytes, 'byte') : `${(bytes / 1000 ** power).toFixed(1)} ${units[power - 1]}`;
}

const TIME_UNITS = [
  { size: 1e9, name: 's' },
  { size: 1e6, name: 'ms' },
  { size: 1e3, name: 'µs' },
];

/** The largest unit of which the time makes at least one, with its size in nanoseconds. */
export function timeUnitOf(nanoseconds: number): { size: number; name: string } {
  return TIME_UNITS.find(({ size }) => Math.abs(nanoseconds) >= size) ?? { size: 1, name: 'ns' };
}

export function durationText(nanoseconds: number, decimals = 3): string {
  const { size, name } = timeUnitOf(nanoseconds);
  return `${Number((nanoseconds / size).toFixed(decimals))} ${name}`;
}
