// What is known after each event of a run.

import type { Bindings } from './types';
import type { Equation, Event, Inference, Range } from './view';

export interface Moment {
  /** What has just happened. There is none at the start, nor at the result. */
  event: Event | undefined;
  isResult: boolean;
  /** The node of the syntax tree that is being worked on. */
  node: number | undefined;
  range: Range | null | undefined;
  /** The nodes that have been reached, each with its type once it has one. */
  reached: ReadonlyMap<number, number | undefined>;
  /** The names that each node has bound. */
  assumed: { node: number; name: string; type: number }[];
  /** The constraints so far, each once. */
  raised: Equation[];
  /** The equations left to unify, while unification is under way. */
  pending: Equation[] | undefined;
  bindings: Bindings;
  /** Pairs of constructed types that have been decomposed, and so are one. */
  decomposed: [number, number][];
}

export interface Origin {
  node: number | undefined;
  range: Range | null;
}

/** Where each constraint comes from, by its number. */
export function origins({ events }: Inference): Map<number, Origin> {
  const raised = events.filter((event) => event.kind === 'constraint');
  return new Map(raised.map(({ equation, node, range }) => [equation.origin, { node, range }]));
}

export function moments(run: Inference): Moment[] {
  const sources = origins(run);
  let now: Moment = {
    event: undefined,
    isResult: false,
    node: undefined,
    range: undefined,
    reached: new Map(),
    assumed: [],
    raised: [],
    pending: undefined,
    bindings: new Map(),
    decomposed: [],
  };
  const all = [now];
  for (const event of run.events) {
    const node = 'node' in event ? event.node : undefined;
    const range = 'range' in event ? event.range : run.nodes[node ?? -1]?.range;
    now = { ...now, event, node, range, pending: undefined, ...change(now, event, sources) };
    all.push(now);
  }
  all.push({
    ...now,
    event: undefined,
    isResult: true,
    ...(run.result && { node: 0, range: null }),
  });
  return all;
}

function change(before: Moment, event: Event, sources: Map<number, Origin>): Partial<Moment> {
  switch (event.kind) {
    case 'enter':
      return { reached: new Map(before.reached).set(event.node, undefined) };
    case 'typed':
      return { reached: new Map(before.reached).set(event.node, event.type) };
    case 'assume':
      return { assumed: [...before.assumed, event] };
    case 'constraint': {
      const { left, right } = event.equation;
      const isKnown = before.raised.some((it) => it.left === left && it.right === right);
      return isKnown ? {} : { raised: [...before.raised, event.equation] };
    }
    case 'solve':
      return { pending: event.equations };
    case 'step': {
      const { action, binding, equation, remaining } = event;
      const sides: [number, number][] =
        action === 'decompose' ? [[equation.left, equation.right]] : [];
      return {
        ...sources.get(equation.origin),
        pending: remaining,
        bindings: binding ? new Map(before.bindings).set(...binding) : before.bindings,
        decomposed: [...before.decomposed, ...sides],
      };
    }
    case 'remark':
      return {};
  }
}
