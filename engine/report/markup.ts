import { printable } from './printable.ts';

/** Finished HTML or XML. Anything else that enters a `markup` template is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

export function markup(template: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(template.reduce((text, part, position) => text + render(values[position - 1]) + part));
}

function render(content: Content): string {
  if (content === false || content === undefined) return '';
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  return printable(String(content)).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}
