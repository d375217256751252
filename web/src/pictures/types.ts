// The types of a run, read as they stand once some variables are bound.

import { html } from './elements';
import type { Ink } from './ink';
import type { Equation, TypeNode } from './view';

/** What each bound variable stands for. */
export type Bindings = ReadonlyMap<number, number>;

/** Types share their parts, so one can be too long to print. It is cut after this many nodes. */
const LONGEST = 60;
const MISSING: TypeNode = { form: 'postfix', name: '?', parts: [] };
const PRECEDENCE = { arrow: 0, tuple: 1, prefix: 2, postfix: 3, variable: 3 };

export class Types {
  constructor(
    private readonly nodes: TypeNode[],
    readonly ink: Ink,
  ) {
    // Colours are given in the order in which the variables appear.
    for (const node of nodes) if (node.form === 'variable') ink.colour(node.name);
  }

  node(type: number): TypeNode {
    return this.nodes[type] ?? MISSING;
  }

  resolve(type: number, bindings: Bindings): number {
    const bound = bindings.get(type);
    return bound === undefined ? type : this.resolve(bound, bindings);
  }

  /** The words of a type. Each variable is a word of its own. */
  words(type: number, bindings: Bindings): { text: string; isVariable: boolean }[] {
    const words: { text: string; isVariable: boolean }[] = [];
    let budget = LONGEST;
    const put = (text: string, isVariable = false): void => {
      words.push({ text, isVariable });
    };
    const list = (parts: number[], separator: string, place: number): void => {
      parts.forEach((part, index) => {
        if (index > 0) put(separator);
        write(part, place);
      });
    };
    const write = (unresolved: number, place: number): void => {
      const { form, name, parts } = this.node(this.resolve(unresolved, bindings));
      const isBracketed = PRECEDENCE[form] < place;
      if (budget-- <= 0) {
        put('…');
        return;
      }
      if (isBracketed) put('(');
      if (form === 'arrow') {
        list(parts.slice(0, 1), '', 1);
        put(' → ');
        list(parts.slice(1), '', 0);
      } else if (form === 'tuple') {
        list(parts, ' * ', 2);
      } else if (form === 'prefix') {
        put(`${name} `);
        list(parts, '', 3);
      } else {
        if (parts.length > 1) put('(');
        list(parts, ', ', parts.length > 1 ? 0 : 2);
        if (parts.length > 0) put(parts.length > 1 ? ') ' : ' ');
        put(name, form === 'variable');
      }
      if (isBracketed) put(')');
    };
    write(type, 0);
    return words;
  }

  width(type: number, bindings: Bindings): number {
    return this.words(type, bindings).reduce((sum, word) => sum + word.text.length, 0);
  }

  element(type: number, bindings: Bindings): HTMLElement {
    const words = this.words(type, bindings);
    return html(
      'code',
      '',
      ...words.map((it) => (it.isVariable ? this.ink.variable(it.text) : it.text)),
    );
  }

  equation({ left, right }: Equation, bindings: Bindings): HTMLElement {
    return html('code', '', this.element(left, bindings), ' = ', this.element(right, bindings));
  }
}
