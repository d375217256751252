// The syntax tree, whose nodes get their types as the run reaches them.

import { html, reveal, svg } from './elements';
import type { Moment } from './moments';
import type { Types } from './types';
import type { SyntaxNode } from './view';

/** In the units of the drawing, where letters are 15 high. */
const LETTER = 9.1;
const LEVEL = 68;
const GAP = 18;
const WIDEST_TYPE = 34;

interface Place {
  x: number;
  y: number;
  /** That of the whole subtree. */
  width: number;
}

export class Tree {
  readonly element = html('div', 'canvas');
  private readonly places = new Map<number, Place>();
  private readonly drawing: SVGSVGElement;

  /** Each node has room for the widest type that it has at any moment, so that none ever moves. */
  constructor(
    private readonly nodes: SyntaxNode[],
    private readonly types: Types,
    all: Moment[],
  ) {
    const widths = nodes.map((_, node) => {
      const own = all.map((moment) => {
        const type = moment.reached.get(node);
        const label = this.label(node, moment).reduce((sum, word) => sum + word.text.length, 0);
        const typing = type === undefined ? 0 : types.width(type, moment.bindings);
        return Math.max(label + 2, Math.min(typing, WIDEST_TYPE));
      });
      return Math.max(...own) * LETTER + GAP;
    });
    const measure = (node: number, y: number): number => {
      const below = this.children(node).reduce((sum, child) => sum + measure(child, y + LEVEL), 0);
      const width = Math.max(widths[node] ?? 0, below);
      this.places.set(node, { x: 0, y, width });
      return width;
    };
    const arrange = (node: number, left: number): void => {
      const place = this.place(node);
      const below = this.children(node).reduce((sum, child) => sum + this.place(child).width, 0);
      let next = left + (place.width - below) / 2;
      for (const child of this.children(node)) {
        arrange(child, next);
        next += this.place(child).width;
      }
      place.x = left + place.width / 2;
    };
    const width = measure(0, 20);
    arrange(0, 0);
    const height = Math.max(...[...this.places.values()].map((place) => place.y)) + 44;
    this.drawing = svg('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img' });
    this.drawing.setAttribute('aria-label', 'The syntax tree, with the types found so far');
    this.element.style.setProperty('--width', String(width));
    this.element.style.setProperty('--height', String(height));
    this.element.append(this.drawing);
  }

  show(moment: Moment): void {
    const edges = this.nodes.flatMap(({ children }, node) =>
      children.map((child) => {
        const [from, to] = [this.place(node), this.place(child)];
        // An edge starts below the type of its parent, once that has one.
        const start = from.y + (moment.reached.get(node) === undefined ? 14 : 38);
        const state = moment.reached.has(child) ? '' : 'unreached';
        return svg('line', { x1: from.x, y1: start, x2: to.x, y2: to.y - 14, class: state });
      }),
    );
    this.drawing.replaceChildren(...edges, ...this.nodes.map((_, node) => this.draw(node, moment)));
    reveal(this.element, this.drawing.querySelector('.current'));
  }

  private draw(node: number, moment: Moment): SVGElement {
    const { x, y } = this.place(node);
    const label = this.label(node, moment);
    const width = label.reduce((sum, word) => sum + word.text.length, 0) * LETTER + 16;
    const type = moment.reached.get(node);
    const state = moment.node === node ? 'current' : moment.reached.has(node) ? '' : 'unreached';
    return svg(
      'g',
      { transform: `translate(${x} ${y})`, class: state },
      svg('rect', { x: -width / 2, y: -14, width, height: 28, rx: 6 }),
      this.text(label, 5),
      type !== undefined && this.text(this.types.words(type, moment.bindings), 31),
    );
  }

  /** A `fun` shows the type of its parameter, once it has one. */
  private label(node: number, moment: Moment): { text: string; isVariable: boolean }[] {
    const text = this.nodes[node]?.label ?? '';
    const own = moment.assumed.findLast((it) => it.node === node && text === `fun ${it.name}`);
    if (!own) return [{ text, isVariable: false }];
    return [
      { text: `${text} : `, isVariable: false },
      ...this.types.words(own.type, moment.bindings),
    ];
  }

  private text(words: { text: string; isVariable: boolean }[], y: number): SVGElement {
    const made = svg('text', { y });
    let room = WIDEST_TYPE + 12 * Number(y < 10);
    for (const { text, isVariable } of words) {
      room -= text.length;
      const span = made.appendChild(svg('tspan', {}, room < 0 ? '…' : text));
      if (room < 0) break;
      if (isVariable) span.style.fill = this.types.ink.colour(text);
      if (isVariable) span.style.fontWeight = 'bold';
    }
    return made;
  }

  private children(node: number): number[] {
    return this.nodes[node]?.children ?? [];
  }

  private place(node: number): Place {
    return this.places.get(node) ?? { x: 0, y: 0, width: 0 };
  }
}
