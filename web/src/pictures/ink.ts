// Formulas in colour, and the source with a part of it lit.

import { html, reveal } from './elements';
import type { Range, Text } from './view';

/** The texts' type variables: `'a`, `'_weak1`, `u1`, `t(0)`, `?0`, and the letters of CS 515. */
const VARIABLE = /('_?[a-z]\w*|\bt\(\d+\)|\?\d+|\bu\d+\b|(?<![\w'])[a-z]\d*'*(?![\w'(]| ?:))/;
const SIGNS: [RegExp, string][] = [
  [/(?<=^| )->(?= |$)/g, '→'],
  [/(?<=^| )\|-(?= |$)/g, '⊢'],
  [/ -\|(?= |$)/g, ' ⊣'],
  [/ ==> /g, ' ⇒ '],
  [/\bforall /g, '∀'],
];
/** Hues that are far apart, in an order that keeps neighbours apart too. */
const HUES = [255, 25, 150, 315, 70, 200, 350, 115, 285, 45, 175, 230];

/** Gives each variable of one view a colour, which it keeps. */
export class Ink {
  private readonly hues = new Map<string, number>();

  colour(variable: string): string {
    const hue = this.hues.get(variable) ?? HUES[this.hues.size % HUES.length] ?? 0;
    this.hues.set(variable, hue);
    return `light-dark(oklch(0.5 0.17 ${hue}), oklch(0.8 0.13 ${hue}))`;
  }

  variable(name: string): HTMLElement {
    const made = html('var', '', name);
    made.style.color = this.colour(name);
    return made;
  }

  formula(words: string): HTMLElement {
    const typeset = SIGNS.reduce((text, [sign, symbol]) => text.replace(sign, symbol), words);
    const pieces = typeset.split(VARIABLE);
    return html('code', '', ...pieces.map((it, index) => (index % 2 ? this.variable(it) : it)));
  }

  text(text: Text): (Node | string)[] {
    return text.map(([face, words]) => {
      if (face === 'formula') return this.formula(words);
      return face === 'code' ? html('code', 'term', words) : words;
    });
  }
}

export class Source {
  readonly element = html('pre', 'source');

  constructor(private readonly text: string) {
    this.element.hidden = text === '';
    this.light(null);
  }

  light(range: Range | null | undefined): void {
    if (!range) {
      this.element.replaceChildren(this.text);
      return;
    }
    const mark = html('mark', '', this.text.slice(...range));
    this.element.replaceChildren(this.text.slice(0, range[0]), mark, this.text.slice(range[1]));
    reveal(this.element, mark);
  }

  /** Lights `range` while the reader points at `element`. */
  follow(element: Element, range: Range | null | undefined): void {
    let before: Node[] = [];
    if (!range) return;
    element.addEventListener('pointerenter', () => {
      before = [...this.element.childNodes];
      this.light(range);
    });
    element.addEventListener('pointerleave', () => this.element.replaceChildren(...before));
  }
}
