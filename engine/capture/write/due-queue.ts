interface Entry {
  due: number;
  index: number;
}

const isBefore = (left: Entry, right: Entry): boolean => (left.due - right.due || left.index - right.index) < 0;

/** Gives back indexes in the order of their times: a binary heap. */
export class DueQueue {
  private readonly heap: Entry[] = [];

  add(index: number, due: number): void {
    const { heap } = this;
    const entry = { due, index };
    let at = heap.length;
    for (; at > 0 && isBefore(entry, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = entry;
  }

  /** The earliest entry, if it is due by `time`. */
  takeDue(time: number): number | undefined {
    const { heap } = this;
    if (heap.length === 0 || heap[0].due > time) return undefined;
    const { index } = heap[0];
    const last = heap[heap.length - 1];
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && isBefore(heap[child + 1], heap[child])) child++;
      if (!isBefore(heap[child], last)) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    heap.pop();
    return index;
  }
}
