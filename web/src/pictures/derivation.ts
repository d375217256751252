// A derivation that opens on its conclusion. Each judgement unfolds to its premises.

import { button, html, reveal } from './elements';
import type { Ink, Source } from './ink';
import type { Show } from './player';
import type { Line, Text } from './view';

/** A tree that would be wider than this many letters is drawn as an outline. */
const WIDEST_TREE = 130;
/** An environment of up to this many letters needs no abbreviation. */
const SHORT = 8;
const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';

/** Names each environment Γ₁, Γ₂, …, and defines it by the longest earlier one that it extends. */
class Environments {
  private readonly names = new Map<string, { name: string; definition: string }>();

  /** `text` with its environment abbreviated, and that environment. */
  abbreviate(text: Text): [Text, string | undefined] {
    const [first, ...rest] = text;
    const found = first?.[0] === 'formula' ? /^(W\(\{)?(.*?)( \|- |\}, )$/.exec(first[1]) : null;
    const environment = found?.[2] ?? '';
    if (!found || environment.length <= SHORT) return [text, undefined];
    const { name } = this.entry(environment);
    return [[['formula', found[1] ? `W(${name}, ` : `${name} |- `], ...rest], environment];
  }

  /** The definitions of these environments and of those that they extend. */
  legend(used: Set<string>): string[] {
    const isNeeded = (it: string): boolean =>
      [...used].some((each) => each === it || each.startsWith(`${it}, `));
    const needed = [...this.names].filter(([environment]) => isNeeded(environment));
    return needed.map(([, { name, definition }]) => `${name} = ${definition}`);
  }

  private entry(environment: string): { name: string; definition: string } {
    const known = this.names.get(environment);
    if (known) return known;
    const outer = [...this.names].findLast(([it]) => environment.startsWith(`${it}, `));
    const digits = [...String(this.names.size + 1)].map((digit) => SUBSCRIPTS[Number(digit)]);
    const definition = outer ? outer[1].name + environment.slice(outer[0].length) : environment;
    const entry = { name: `Γ${digits.join('')}`, definition };
    this.names.set(environment, entry);
    return entry;
  }
}

export function derivation(root: Line, kind: 'proof' | 'outline', ink: Ink, source: Source): Show {
  const environments = new Environments();
  const judgements = new Map<Line, [Text, string | undefined]>();
  const visit = (line: Line): void => {
    judgements.set(line, environments.abbreviate(line.text));
    line.children.forEach(visit);
  };
  visit(root);
  const letters = (line: Line): number => {
    const own = (judgements.get(line)?.[0] ?? []).reduce((sum, [, words]) => sum + words.length, 0);
    const premises = line.children.reduce((sum, child) => sum + letters(child) + 3, 0);
    return Math.max(own, premises) + line.rule.length / 2;
  };
  const isTree = kind === 'proof' && letters(root) <= WIDEST_TREE;
  const foldable = [...judgements.keys()].filter((line) => line.children.length > 0);
  const [drawing, legend] = [
    html('div', isTree ? 'scrolls proof' : 'scrolls'),
    html('div', 'legend'),
  ];
  drawing.style.setProperty('--letters', String(letters(root)));
  let open = new Set<Line>();

  const redraw = (current: Line | undefined): void => {
    const used = new Set<string>();
    const draw = (line: Line): HTMLElement => {
      const [text, environment] = judgements.get(line) ?? [line.text, undefined];
      if (environment) used.add(environment);
      const isOpen = open.has(line);
      const words = html('span', line.isFold ? 'faint' : '', ...ink.text(text));
      const judgement = html('div', line === current ? 'judgement current' : 'judgement', words);
      source.follow(judgement, line.range);
      const toggle = button(isOpen ? '−' : '+', () => flip(line), isOpen ? 'Fold' : 'Unfold');
      toggle.ariaExpanded = String(isOpen);
      toggle.style.visibility = line.children.length > 0 ? '' : 'hidden';
      const isKnown = isOpen || line.children.length === 0;
      const rule = html('span', 'faint name', isKnown && line.rule);
      const premises = html('div', 'premises', ...(isOpen ? line.children.map(draw) : []));
      if (!isTree) {
        judgement.prepend(toggle);
        judgement.append(rule);
        return html('div', 'branch', judgement, premises);
      }
      if (line.children.length > 0) (isOpen ? rule : premises).append(toggle);
      return html('div', 'inferred', premises, judgement, rule);
    };
    drawing.replaceChildren(draw(root));
    legend.replaceChildren(...environments.legend(used).map((it) => ink.formula(it)));
    source.light(current?.range);
    reveal(drawing, drawing.querySelector('.current'));
  };
  const flip = (line: Line): void => {
    if (!open.delete(line)) open.add(line);
    redraw(line);
    const own = isTree
      ? '.current ~ .name button, .premises:has(+ .current) > button'
      : '.current > button';
    drawing.querySelector<HTMLElement>(own)?.focus();
  };
  const go = (position: number): void => {
    open = new Set(foldable.slice(0, position));
    redraw(foldable[position - 1]);
  };
  return { element: html('div', 'derivation', drawing, legend), length: foldable.length + 1, go };
}
