/** Whether every word of `query` occurs in `text`, in any order and letter case. */
export function containsWords(text: string, query: string): boolean {
  const lower = text.toLowerCase();
  return query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => lower.includes(word));
}

export function fileName(path: string): string {
  return path.slice(path.search(/[^\\/]*$/));
}

export function folderOf(path: string): string {
  return path.replace(/[\\/]?[^\\/]*$/, '');
}
