/** Says what a file that no format recognises is, and what to do about it. */
export function describeUnknownFile(path: string, _head: Uint8Array): string {
  return `${path} is not a capture in a format that Busproof reads.`;
}

export function describeForeignLinkTypes(linkTypes: readonly number[]): string {
  return `This capture holds no USB traffic: its link type is ${linkTypes.join(', ')}.`;
}
