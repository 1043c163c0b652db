const CHUNK_SHIFT = 16;
export const CHUNK_ROWS = 1 << CHUNK_SHIFT;
export const ROW_MASK = CHUNK_ROWS - 1;

interface ColumnType<Column> {
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): Column;
  readonly BYTES_PER_ELEMENT: number;
}

export type AllocateColumn = <Column>(type: ColumnType<Column>) => Column;
type ChunkLayout<Chunk> = (column: AllocateColumn, rare: AllocateRareColumn) => Chunk;
export type AllocateRareColumn = (type: ColumnType<RareColumn>) => RareColumn;

/** A column that is 0 in most chunks, which then share one array of zeros. Only `setRare` may write to it. */
export interface RareColumn {
  readonly [row: number]: number;
}

const ZEROS = new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT * CHUNK_ROWS);

export interface SharedTable<Chunk> {
  chunks: Chunk[];
  count: number;
}

/**
 * Rows stored as chunks of columns: row `i` is `table.chunkOf(i).column[i & ROW_MASK]`.
 * Every cell starts at 0.
 */
export class Table<Chunk> {
  readonly chunks: Chunk[];
  count: number;

  constructor(
    private readonly layout: ChunkLayout<Chunk>,
    shared: SharedTable<Chunk> = { chunks: [], count: 0 },
  ) {
    this.chunks = shared.chunks;
    this.count = shared.count;
  }

  chunkOf(index: number): Chunk {
    return this.chunks[index >>> CHUNK_SHIFT];
  }

  /** Adds a row of zeros and returns its index. */
  append(): number {
    if ((this.count & ROW_MASK) === 0) this.chunks.push(allocateChunk(this.layout));
    return this.count++;
  }

  share(): SharedTable<Chunk> {
    return { chunks: this.chunks, count: this.count };
  }
}

/** Gives the chunk a column of its own when the first value other than 0 is written. */
export function setRare<Name extends string>(
  chunk: Record<Name, RareColumn>,
  name: Name,
  row: number,
  value: number,
): void {
  let column = chunk[name] as Uint8Array;
  if (column.buffer === ZEROS) {
    if (value === 0) return;
    const type = column.constructor as ColumnType<Uint8Array>;
    column = new type(new SharedArrayBuffer(column.byteLength), 0, CHUNK_ROWS);
    chunk[name] = column;
  }
  column[row] = value;
}

function allocateChunk<Chunk>(layout: ChunkLayout<Chunk>): Chunk {
  const rare: AllocateRareColumn = (type) => new type(ZEROS, 0, CHUNK_ROWS);
  let bytesPerRow = 0;
  layout((type) => {
    bytesPerRow += type.BYTES_PER_ELEMENT;
    return new type(ZEROS, 0, 0);
  }, rare);

  const buffer = new SharedArrayBuffer(bytesPerRow * CHUNK_ROWS);
  let used = 0;
  return layout((type) => {
    const column = new type(buffer, used, CHUNK_ROWS);
    used += type.BYTES_PER_ELEMENT * CHUNK_ROWS;
    return column;
  }, rare);
}
