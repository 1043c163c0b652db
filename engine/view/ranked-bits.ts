const BLOCK_SHIFT = 11;
const BLOCK_BITS = 1 << BLOCK_SHIFT;
const BLOCK_WORDS = BLOCK_BITS / 32;

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The first position in `0..count` at which `isBefore` no longer holds. */
export function partitionPoint(count: number, isBefore: (position: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = Math.floor((low + high) / 2);
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A set of numbers, added in rising order, at one bit each. Long gaps cost nothing. */
export class RankedBits {
  count = 0;
  private readonly blocks: (Int32Array | undefined)[] = [];
  private readonly countBefore: number[] = [];
  private lastBlock: Int32Array = new Int32Array(0);

  add(member: number): void {
    if (member >>> BLOCK_SHIFT >= this.blocks.length) this.openBlock(member >>> BLOCK_SHIFT);
    this.lastBlock[(member >>> 5) & (BLOCK_WORDS - 1)] |= 1 << member;
    this.count++;
  }

  has(member: number): boolean {
    const block = this.blocks[member >>> BLOCK_SHIFT];
    return block !== undefined && (block[(member >>> 5) & (BLOCK_WORDS - 1)] & (1 << member)) !== 0;
  }

  /** How many members are less than `value`. */
  rank(value: number): number {
    const number = value >>> BLOCK_SHIFT;
    if (number >= this.blocks.length) return this.count;
    const block = this.blocks[number];
    let rank = this.countBefore[number];
    if (!block) return rank;
    const lastWord = (value >>> 5) & (BLOCK_WORDS - 1);
    for (let word = 0; word < lastWord; word++) rank += countBits(block[word]);
    return rank + countBits(block[lastWord] & ~(-1 << value));
  }

  /** The member that has `rank` members below it. */
  select(rank: number): number {
    if (rank < 0 || rank >= this.count) throw new RangeError(`No member has rank ${rank}.`);
    const number = partitionPoint(this.blocks.length, (one) => this.countBefore[one] <= rank) - 1;
    const block = this.blocks[number] as Int32Array;
    let left = rank - this.countBefore[number];
    let word = 0;
    for (let inWord; (inWord = countBits(block[word])) <= left; word++) left -= inWord;
    let bits = block[word];
    for (; left > 0; left--) bits &= bits - 1;
    return number * BLOCK_BITS + word * 32 + 31 - Math.clz32(bits & -bits);
  }

  private openBlock(number: number): void {
    while (this.blocks.length <= number) {
      this.blocks.push(undefined);
      this.countBefore.push(this.count);
    }
    this.blocks[number] = this.lastBlock = new Int32Array(BLOCK_WORDS);
  }
}
