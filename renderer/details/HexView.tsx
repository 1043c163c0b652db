import type { ReactNode } from 'react';
import { hexDigits } from '../../engine/common/number-text.ts';
import { useElementSize } from '../ui/element-size.ts';
import { VirtualList } from '../ui/VirtualList.tsx';
import type { ByteRange } from './field-nodes.ts';

const LINE_HEIGHT = 18;
const WIDTH_FOR_16_BYTES = 530;

interface Props {
  bytes: Uint8Array;
  highlighted: ByteRange | undefined;
  onPick(byte: number): void;
}

export const hexByte = (byte: number): string => hexDigits(byte, 2);
const character = (byte: number): string => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·');

export function HexView({ bytes, highlighted, onPick }: Props): ReactNode {
  const [ref, { width }] = useElementSize();
  const perLine = width >= WIDTH_FOR_16_BYTES ? 16 : 8;
  const count = Math.ceil(bytes.length / perLine);
  const offsetDigits = Math.max(4, (bytes.length - 1).toString(16).length);
  const isHighlighted = (at: number): boolean =>
    highlighted !== undefined && at >= highlighted.start && at < highlighted.end;
  const cells = (line: number, show: (byte: number) => string): ReactNode[] =>
    Array.from(bytes.subarray(line * perLine, (line + 1) * perLine), (byte, column) => {
      const at = line * perLine + column;
      const Cell = isHighlighted(at) ? 'mark' : 'span';
      return (
        <Cell key={column} onMouseDown={() => onPick(at)}>
          {show(byte)}
        </Cell>
      );
    });
  return (
    <div ref={ref} className="hex-view mono" style={{ height: count * LINE_HEIGHT + 9 }}>
      <VirtualList
        role="table"
        label="Bytes"
        aria-rowcount={count}
        count={count}
        rowHeight={LINE_HEIGHT}
        activeRow={highlighted && Math.floor(highlighted.start / perLine)}
      >
        {(line, id) => (
          <div key={line} id={id} className="hex-line" role="row" aria-rowindex={line + 1}>
            <span role="rowheader" className="muted">
              {hexDigits(line * perLine, offsetDigits)}
            </span>
            <span role="cell" className="hex-bytes" style={{ width: `${perLine * 3}ch` }}>
              {cells(line, hexByte)}
            </span>
            <span role="cell" className="hex-text muted">
              {cells(line, character)}
            </span>
          </div>
        )}
      </VirtualList>
    </div>
  );
}
