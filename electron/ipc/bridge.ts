export const REQUEST_CHANNEL = 'busproof:request';
export const EVENT_CHANNEL = 'busproof:event';

/** A failure travels as a value, because Electron would bury a thrown message in its own words. */
export type Reply = { value: unknown } | { error: string };

/** All that the preload script gives the page, as `window.busproof`. */
export interface Bridge {
  platform: string;
  request(name: string, args: unknown): Promise<Reply>;
  onEvent(listener: (name: string, payload: unknown) => void): void;
  /** Empty for a dropped item that is not a file on disk. */
  pathOf(file: File): string;
}
