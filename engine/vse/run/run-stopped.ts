/** Unwinds a script when the user stops it. */
export class RunStopped extends Error {
  override readonly name = 'RunStopped';
}
