// The types of the constraints as a graph. Unifying two types merges their nodes.
//
// Each occurrence of a type is an element that lasts. When two merge, one slides onto the other.

import { html, reveal, svg } from './elements';
import type { Moment } from './moments';
import type { Types } from './types';

const LETTER = 9.1;
const LEVEL = 84;
const GAP = 56;
/** A row of separate types is broken at this width. */
const WIDEST_ROW = 620;

/** Types that have become one. It is known by one of them, which is constructed if any is. */
interface Class {
  members: number[];
  /** A constant such as `int` is written out below each type that it is a part of. */
  parts: (number | string)[];
  x: number;
  y: number;
  width: number;
}

export class Graph {
  readonly element = html('div', 'canvas');
  private readonly drawing = svg('svg', { role: 'img' });
  private readonly edges = svg('g', {});
  private readonly boxes = new Map<number, SVGGElement>();
  /** Where each moment has its classes, and how much room the largest takes. */
  private readonly layouts: Map<Moment, Map<number, Class>>;

  constructor(
    private readonly types: Types,
    all: Moment[],
  ) {
    this.layouts = new Map(all.map((moment) => [moment, this.layOut(moment)]));
    const classes = [...this.layouts.values()].flatMap((layout) => [...layout.values()]);
    const width = classes.reduce((most, it) => Math.max(most, it.x + it.width / 2 + GAP), 300);
    const height = classes.reduce((most, it) => Math.max(most, it.y + 50), 120);
    this.drawing.setAttribute('viewBox', `0 0 ${width} ${height}`);
    this.drawing.setAttribute('aria-label', 'The types as a graph');
    this.element.style.setProperty('--width', String(width));
    this.element.style.setProperty('--height', String(height));
    this.drawing.append(this.edges);
    this.element.append(this.drawing);
  }

  show(moment: Moment): void {
    const classes = this.layouts.get(moment) ?? new Map<number, Class>();
    const owner = new Map<number, number>();
    for (const [leader, { members }] of classes) for (const it of members) owner.set(it, leader);
    const classOf = (type: number): Class | undefined => classes.get(owner.get(type) ?? -1);
    const { event } = moment;
    const equation = event && 'equation' in event ? event.equation : undefined;
    const lit = equation ? [owner.get(equation.left), owner.get(equation.right)] : [];
    const fails = event?.kind === 'step' && ['clash', 'occurs'].includes(event.action);

    const arrows = [...classes.values()].flatMap((from) =>
      from.parts.map((part, index) =>
        edge(from, typeof part === 'string' ? part : classOf(part), index, from.parts.length),
      ),
    );
    const unsolved =
      fails && equation ? [equation] : (moment.pending ?? (equation ? [equation] : []));
    const links = unsolved
      .slice(0, 1)
      .map((it) => link(classOf(it.left), classOf(it.right), fails));
    this.edges.replaceChildren(...[...arrows, ...links].filter((it) => it !== undefined));

    for (const [type, box] of this.boxes) if (!owner.has(type)) box.setAttribute('class', 'absent');
    for (const [leader, own] of classes) {
      const state = lit.includes(leader) ? (fails ? 'failing' : 'current') : '';
      for (const member of own.members) {
        const box = this.boxes.get(member) ?? this.drawing.appendChild(svg('g', {}));
        this.boxes.set(member, box);
        box.style.transform = `translate(${own.x}px, ${own.y}px)`;
        box.setAttribute('class', `type ${member === leader ? state : 'merged'}`);
        if (member === leader) box.replaceChildren(...this.draw(leader, own));
      }
    }
    reveal(this.element, this.drawing.querySelector('.current, .failing'));
  }

  private draw(leader: number, own: Class): SVGElement[] {
    const text = svg('text', { y: 5 });
    this.names(leader, own.members).forEach((name, index) => {
      if (index > 0) text.append(' = ');
      const span = text.appendChild(svg('tspan', {}, name.text));
      if (name.isVariable) span.style.fill = this.types.ink.colour(name.text);
      if (name.isVariable) span.style.fontWeight = 'bold';
    });
    const { width } = own;
    return [svg('rect', { x: -width / 2, y: -15, width, height: 30, rx: 15 }), text];
  }

  /** A class shows its variables, and then its constructor if it has one. */
  private names(leader: number, members: number[]): { text: string; isVariable: boolean }[] {
    const variables = members
      .map((it) => this.types.node(it))
      .filter((it) => it.form === 'variable');
    const names = variables.map(({ name }) => ({ text: name, isVariable: true }));
    const { form, name } = this.types.node(leader);
    if (form === 'variable') return names;
    return [...names, { text: name, isVariable: false }];
  }

  private constant(type: number): string | undefined {
    const { form, name, parts } = this.types.node(type);
    return form !== 'variable' && parts.length === 0 ? name : undefined;
  }

  private merge(moment: Moment): Map<number, Class> {
    const joined = new Map(moment.bindings);
    const find = (type: number): number => this.types.resolve(type, joined);
    for (const [left, right] of moment.decomposed) {
      if (find(left) !== find(right)) joined.set(find(right), find(left));
    }
    const classes = new Map<number, Class>();
    const seen = new Set<number>();
    const add = (type: number): void => {
      if (seen.has(type)) return;
      seen.add(type);
      const leader = find(type);
      const { parts } = this.types.node(leader);
      const own = classes.get(leader) ?? {
        members: [],
        parts: parts.map((part) => this.constant(part) ?? find(part)),
        x: 0,
        y: 0,
        width: 0,
      };
      classes.set(leader, own);
      own.members.push(type);
      add(leader);
      for (const part of this.types.node(type).parts) if (!this.constant(part)) add(part);
    };
    const { event, raised, pending = [] } = moment;
    const solved = event?.kind === 'step' ? [event.equation] : [];
    for (const { left, right } of [...raised, ...solved, ...pending.slice(0, 1)])
      [left, right].forEach(add);
    for (const [leader, own] of classes) {
      const letters = this.names(leader, own.members).reduce(
        (sum, it) => sum + it.text.length + 3,
        0,
      );
      own.width = Math.max(30, letters * LETTER - 8);
    }
    return classes;
  }

  /** Each class lies below those that it is a part of. Leaves are spread out in reading order. */
  private layOut(moment: Moment): Map<number, Class> {
    const classes = this.merge(moment);
    const all = [...classes.values()];
    const partsOf = (own: Class): Class[] =>
      own.parts.flatMap((part) => (typeof part === 'number' && classes.get(part)) || []);
    const levels = new Map<Class, number>();
    const sink = (own: Class, level: number, path: Class[]): void => {
      if (path.includes(own) || (levels.get(own) ?? -1) >= level) return;
      levels.set(own, level);
      for (const part of partsOf(own)) sink(part, level + 1, [...path, own]);
    };
    const inner = new Set(all.flatMap(partsOf));
    const ordered = [...all.filter((own) => !inner.has(own)), ...all];
    for (const own of ordered) if (!levels.has(own)) sink(own, 0, []);

    // The right edge so far of each level.
    const edges: number[] = [];
    const placed = new Set<Class>();
    const place = (own: Class, least: number): void => {
      placed.add(own);
      const fresh = partsOf(own).filter(
        (part, index, parts) => !placed.has(part) && parts.indexOf(part) === index,
      );
      const level = levels.get(own) ?? 0;
      const left = Math.max(edges[level] ?? 0, least);
      for (const part of fresh)
        if (!placed.has(part)) place(part, fresh.length > 1 ? left - 20 : left);
      const middle = fresh.reduce((sum, part) => sum + part.x, 0) / (fresh.length || 1);
      own.x = Math.max(Math.max(left, edges[level] ?? 0) + GAP / 2 + own.width / 2, middle);
      own.y = 34 + level * LEVEL;
      edges[level] = own.x + own.width / 2 + GAP / 2;
    };
    for (const own of ordered) if (!placed.has(own)) place(own, 0);
    const widest = Math.max(1, ...edges.filter(Boolean));
    // A narrow graph is spread out, so that its edges cross at clear angles.
    const stretch = Math.min(1.5, Math.max(1, WIDEST_ROW / widest));
    for (const own of all) own.x *= stretch;
    return classes;
  }
}

/** The parts of a type leave it from left to right, so an arrow's argument is its left edge. */
function edge(
  from: Class,
  to: Class | string | undefined,
  index: number,
  count: number,
): SVGElement | undefined {
  if (!to) return undefined;
  const side = count > 1 ? (2 * index) / (count - 1) - 1 : 0;
  const [x, y] = [from.x + side * 9, from.y + 13];
  if (typeof to === 'string') {
    const [leafX, leafY] = [x + side * 17, y + 16];
    const stalk = svg('line', { x1: x, y1: y, x2: leafX, y2: leafY });
    return svg(
      'g',
      { class: 'part' },
      stalk,
      svg('text', { x: leafX + side * 4, y: leafY + 14 }, to),
    );
  }
  const path = `M ${x} ${y} C ${x + side * 26} ${y + 30}, ${to.x} ${to.y - 42}, ${to.x} ${to.y - 15}`;
  return svg('path', { d: path, class: 'part' });
}

/** Joins the sides of the equation that is next to be solved. */
function link(
  one: Class | undefined,
  other: Class | undefined,
  fails: boolean,
): SVGElement | undefined {
  if (!one || !other || one === other) return undefined;
  const [x, y] = [(one.x + other.x) / 2, (one.y + other.y) / 2 - (one.y === other.y ? 56 : 0)];
  const path = `M ${one.x} ${one.y} Q ${x} ${y} ${other.x} ${other.y}`;
  return svg('path', { d: path, class: fails ? 'equal failing' : 'equal' });
}
