interface Line {
  content: string;
  end: string;
}

function linesOf(text: string): Line[] {
  return Array.from(text.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g), ([, content, end]) => ({ content, end }));
}

/** The editor has one kind of line end. This gives each line that `original` also has the end that it had there. */
export function restoreLineEnds(text: string, original: string, usualEnd: string): string {
  const [lines, before] = [linesOf(text), linesOf(original)];
  const common = Math.min(lines.length, before.length);
  let head = 0;
  while (head < common && lines[head].content === before[head].content) head++;
  let tail = 0;
  while (head + tail < common && lines.at(-1 - tail)!.content === before.at(-1 - tail)!.content) tail++;

  const between = new Map<string, string[]>();
  for (const { content, end } of before.slice(head, before.length - tail).reverse()) {
    if (!between.has(content)) between.set(content, []);
    between.get(content)!.push(end);
  }
  const formerEnd = ({ content }: Line, index: number): string | undefined => {
    if (index < head) return before[index].end;
    return index >= lines.length - tail ? before.at(index - lines.length)!.end : between.get(content)?.pop();
  };
  let previous = '';
  const restored = lines.map((line, index) => {
    const end = line.end && (formerEnd(line, index) || usualEnd);
    // A lone CR and the LF of an empty line after it would be read as one line end.
    previous = previous === '\r' && line.content === '' && end === '\n' ? '\r' : end;
    return line.content + previous;
  });
  return restored.join('');
}
