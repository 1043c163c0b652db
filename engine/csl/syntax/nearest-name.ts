/** Edits that turn one text into the other, a swap of neighbours counting as one. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = previous[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      current[column] = Math.min(replaced, previous[column] + 1, current[column - 1] + 1);
      if (row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1]) {
        current[column] = Math.min(current[column], twoBack[column - 2] + 1);
      }
    }
    twoBack = previous;
    previous = current;
  }
  return previous[b.length];
}

/** People misspell the end of a name more often than its start. */
function commonStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

const LONGEST_COMPARED = 100;

/** The candidate that `name` most likely misspells, if any is close enough. Letter case counts for little. */
export function nearestName(
  name: string,
  candidates: Iterable<string>,
  mostEdits = Math.min(Math.floor((name.length + 1) / 3), 4),
): string | undefined {
  if (name.length > LONGEST_COMPARED) return undefined;
  const lower = name.toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > mostEdits) continue;
    const edits = editDistance(lower, candidate.toLowerCase());
    if (edits > mostEdits) continue;
    const distance = edits + editDistance(name, candidate) / 1000 - commonStart(name, candidate) / 1e6;
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}
