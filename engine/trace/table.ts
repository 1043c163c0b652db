const CHUNK_SHIFT = 16;
export const CHUNK_ROWS = 1 << CHUNK_SHIFT;
export const ROW_MASK = CHUNK_ROWS - 1;

interface ColumnType<Column> {
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): Column;
  readonly BYTES_PER_ELEMENT: number;
}

export type AllocateColumn = <Column>(type: ColumnType<Column>) => Column;
type ChunkLayout<Chunk> = (column: AllocateColumn) => Chunk;

export interface SharedTable<Chunk> {
  chunks: Chunk[];
  count: number;
}

/**
 * Rows stored as chunks of columns: row `i` is `table.chunkOf(i).column[i & ROW_MASK]`.
 * Every cell starts at 0, and memory pages that are never written cost nothing, so a column that is
 * usually 0 should be written only when it is not.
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

function allocateChunk<Chunk>(layout: ChunkLayout<Chunk>): Chunk {
  const empty = new SharedArrayBuffer(0);
  let bytesPerRow = 0;
  layout((type) => {
    bytesPerRow += type.BYTES_PER_ELEMENT;
    return new type(empty, 0, 0);
  });

  const buffer = new SharedArrayBuffer(bytesPerRow * CHUNK_ROWS);
  let used = 0;
  return layout((type) => {
    const column = new type(buffer, used, CHUNK_ROWS);
    used += type.BYTES_PER_ELEMENT * CHUNK_ROWS;
    return column;
  });
}
