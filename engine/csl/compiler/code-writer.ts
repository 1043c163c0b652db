import type { StaticType } from './static-types.ts';

/** A value in generated code. Reading `js` is cheap and has no effects. */
export interface Operand {
  readonly js: string;
  readonly type: StaticType;
  /** Set if `js` is a script variable itself, which later code may assign. */
  readonly variable?: { readonly name: string; readonly local: boolean };
  /** The value may still be owned by a variable or list. See values/store.ts. */
  readonly borrowed?: boolean;
}

let functionsBuilt = 0;

/**
 * Collects the JavaScript of one function. The only things written into it are fixed fragments and integers: strings,
 * cells and helpers are passed in through `bind`, and names are numbered. So no script text can become code.
 */
export class CodeWriter {
  /** Temporaries form a stack. Setting this back releases those taken since. */
  temporariesInUse = 0;
  private temporaries = 0;
  private labels = 0;
  private readonly lines: string[] = [];
  private readonly bound = new Map<unknown, string>();

  line(js: string): void {
    this.lines.push(js);
  }

  /** The name by which the code refers to an outside value. */
  bind(value: object | string): string {
    let name = this.bound.get(value);
    if (name === undefined) this.bound.set(value, (name = `k${this.bound.size}`));
    return name;
  }

  label(): string {
    return `L${this.labels++}`;
  }

  /** A temporary that holds the result of `js`. It may reuse those from `mark` on, which `js` can still read. */
  temporary(js: string, mark = this.temporariesInUse): string {
    this.temporariesInUse = mark + 1;
    this.temporaries = Math.max(this.temporaries, mark + 1);
    if (js !== `t${mark}`) this.line(`t${mark} = ${js};`);
    return `t${mark}`;
  }

  /** Makes the function. `enclose` puts the lines so far into the rest of its body. */
  build<F>(parameters: readonly string[], enclose: (lines: string) => string): F {
    const temporaries = Array.from({ length: this.temporaries }, (_, index) => `let t${index};`).join(' ');
    const body = enclose(this.lines.join('\n'));
    const source = [
      // Equal texts would share what the optimiser learns, though they are bound to different things.
      `'use strict'; // ${functionsBuilt++}`,
      ...[...this.bound.values()].map((name, index) => `const ${name} = bound[${index}];`),
      `return (function (${parameters.join(', ')}) {\n${temporaries}\n${body}\n});`,
    ];
    return new Function('bound', source.join('\n'))([...this.bound.keys()]) as F;
  }
}
