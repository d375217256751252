// A whole run of inference: the tree gets its types, constraints appear, and unification solves them.

import { type Child, html, panel, reveal } from './elements';
import { Graph } from './graph';
import type { Ink, Source } from './ink';
import { type Moment, moments, origins } from './moments';
import type { Show } from './player';
import { Tree } from './tree';
import { type Bindings, Types } from './types';
import type { Equation, Inference, Step, Text } from './view';

const NOTHING_BOUND: Bindings = new Map();

/** `ending` is what the view says of its result. */
export function inference(run: Inference, ending: Text[], ink: Ink, source: Source): Show {
  const types = new Types(run.types, ink);
  const all = moments(run);
  const sources = origins(run);
  const tree = run.nodes.length > 0 ? new Tree(run.nodes, types, all) : undefined;
  const graph = new Graph(types, all);
  const caption = html('p', 'caption');
  caption.ariaLive = 'polite';
  const [heading, list, solution] = [
    html('span', ''),
    html('ol', 'equations'),
    html('ul', 'solution'),
  ];
  const constraints = panel('constraints', '', html('div', 'scrolls', list));
  constraints.firstElementChild?.append(heading);
  const stage = html(
    'div',
    tree ? 'stage' : 'stage treeless',
    tree && panel('tree', 'Syntax tree', tree.element),
    panel('graph', 'Types', graph.element),
    constraints,
    panel('bound', 'Substitution', html('div', 'scrolls', solution)),
  );
  const narrator = new Narrator(run, types);

  const showEquations = (moment: Moment): void => {
    const { event, pending, raised, bindings } = moment;
    const isSolving = pending !== undefined && run.events.some((it) => it.kind === 'solve');
    const shown = isSolving ? pending : raised;
    const origin = event && 'equation' in event ? event.equation.origin : undefined;
    const item = (equation: Equation, index: number): HTMLElement => {
      const isCurrent = isSolving ? index === 0 : equation.origin === origin;
      const made = html(
        'li',
        isCurrent ? 'current' : '',
        types.equation(equation, isSolving ? bindings : NOTHING_BOUND),
      );
      source.follow(made, sources.get(equation.origin)?.range);
      return made;
    };
    heading.textContent = isSolving ? 'Left to solve' : 'Constraints';
    list.replaceChildren(...shown.map(item));
    if (isSolving && shown.length === 0) list.append(html('li', 'faint', 'nothing'));
    if (list.parentElement) reveal(list.parentElement, list.querySelector('.current'));
  };
  const showSolution = ({ bindings, event }: Moment): void => {
    const latest = event?.kind === 'step' ? event.binding?.[0] : undefined;
    const item = (variable: number): HTMLElement => {
      const sides = [
        types.element(variable, NOTHING_BOUND),
        html('code', '', ' := '),
        types.element(variable, bindings),
      ];
      return html('li', variable === latest ? 'current' : '', ...sides);
    };
    solution.replaceChildren(...[...bindings.keys()].map(item));
    if (solution.parentElement) reveal(solution.parentElement, solution.lastElementChild);
  };
  const conclusion = ({ reached, bindings }: Moment): Child[] => {
    const type = run.result ? reached.get(0) : undefined;
    if (type === undefined) return ending.map((text) => html('span', 'result', ...ink.text(text)));
    // The result names its variables afresh, so it does not get their colours.
    const renamed = ending.map((text) => text.map(([, words]) => words).join(''));
    return [
      html('span', 'result', 'The type is ', types.element(type, bindings), '.'),
      html('code', 'faint', renamed.join('   ')),
    ];
  };
  const go = (position: number): void => {
    const moment = all[position];
    if (!moment) return;
    const words = moment.isResult ? conclusion(moment) : narrator.tell(moment, all[position - 1]);
    caption.replaceChildren(html('span', '', ...words));
    source.light(moment.range);
    tree?.show(moment);
    graph.show(moment);
    showEquations(moment);
    showSolution(moment);
  };
  return { element: html('div', 'inference', caption, stage), length: all.length, go };
}

/** Says in a sentence what has just happened. */
class Narrator {
  constructor(
    private readonly run: Inference,
    private readonly types: Types,
  ) {}

  tell({ event, bindings }: Moment, before: Moment | undefined): Child[] {
    const { run, types } = this;
    const quote = (node: number): HTMLElement => html('code', 'term', run.nodes[node]?.quote);
    const rule = (node: number | undefined): Child => {
      const name = run.nodes[node ?? -1]?.rule;
      return name && html('span', 'rule', name);
    };
    switch (event?.kind) {
      case undefined:
        return [
          run.nodes.length > 0
            ? 'What is the type of this term?'
            : 'Do these equations have a solution?',
        ];
      case 'enter':
        return [rule(event.node), 'To type ', quote(event.node), ', start with its parts.'];
      case 'assume':
        return [
          rule(event.node),
          'Give ',
          html('code', 'term', event.name),
          ' the type ',
          types.element(event.type, bindings),
          '.',
        ];
      case 'typed': {
        const instance = event.scheme
          ? [', a fresh instance of ', ...types.ink.text(event.scheme)]
          : [];
        return [
          rule(event.node),
          quote(event.node),
          ' has the type ',
          types.element(event.type, bindings),
          ...instance,
          '.',
        ];
      }
      case 'constraint':
        return [
          rule(event.node),
          event.node === undefined ? 'One equation is ' : 'The rule demands ',
          types.equation(event.equation, bindings),
          '.',
        ];
      case 'remark':
        return [rule(event.node), ...types.ink.text(event.text), '.'];
      case 'solve':
        return [
          event.equations.length > 0
            ? 'Now unify, from the first equation to the last.'
            : 'There is nothing to unify.',
        ];
      case 'step':
        return [
          html('span', 'rule', event.action),
          ...this.step(event, before?.bindings ?? bindings),
        ];
    }
  }

  private step({ action, equation, binding }: Step, bindings: Bindings): Child[] {
    const { types } = this;
    const stated = types.equation(equation, bindings);
    if (binding) {
      const [variable, type] = binding.map((it) => types.element(it, bindings));
      return [stated, ' holds if ', variable, ' becomes ', type, ' everywhere. Their nodes merge.'];
    }
    const reasons = {
      bind: '',
      drop: ' holds already.',
      decompose: ' holds if the parts of its sides are equal, pair by pair.',
      clash: ' can’t hold: its sides are built differently.',
      occurs: ' can’t hold: the variable would have to contain itself.',
    };
    return [stated, reasons[action]];
  }
}
