interface Peeked {
  head: Uint8Array;
  /** The whole input again, head included. */
  pieces: AsyncIterable<Uint8Array>;
}

/** Looks at the first bytes of an input without using them up. A failure after its first byte is raised later. */
export async function peek(input: AsyncIterable<Uint8Array>, length: number): Promise<Peeked> {
  const iterator = input[Symbol.asyncIterator]();
  let start: Uint8Array = new Uint8Array(0);
  let failure: { error: unknown } | undefined;
  try {
    while (start.length < length) {
      const next = await iterator.next();
      if (next.done) break;
      start = Buffer.concat([start, next.value]);
    }
  } catch (error) {
    if (start.length === 0) throw error;
    failure = { error };
  }
  async function* replay(): AsyncGenerator<Uint8Array> {
    try {
      yield new Uint8Array(start.buffer, start.byteOffset, start.length);
      if (failure) throw failure.error;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head: start.subarray(0, length), pieces: replay() };
}
