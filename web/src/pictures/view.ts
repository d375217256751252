// A view as the engine sends it. `src/explain/view/json.rs` writes the sections, and each picture
// is written beside the run that it shows.

/** A stretch of the view's source, in UTF-16 units. */
export type Range = [from: number, to: number];
export type Text = [face: 'prose' | 'code' | 'formula', words: string][];

export interface View {
  title: string;
  source: string;
  sections: { heading: string | null; blocks: Block[] }[];
  picture: Inference | Evaluation | Timeline | null;
}

export type Block =
  | { kind: 'paragraph'; text: Text }
  | { kind: 'lines'; text: string }
  | Table
  | { kind: 'proof' | 'outline'; root: Line };

export interface Table {
  kind: 'table';
  headings: string[];
  rows: { cells: Text[]; range: Range | null; foldBefore: string | null }[];
}

/** A judgement or a call, with those that it rests on. */
export interface Line {
  text: Text;
  rule: string;
  range: Range | null;
  /** Whether it only counts lines that were left out. */
  isFold: boolean;
  children: Line[];
}

export interface Inference {
  kind: 'inference';
  /** The syntax tree. The first node is its root, and `#unify` has none. */
  nodes: SyntaxNode[];
  /** Every type that an event mentions, by its number. Equal types have one number. */
  types: TypeNode[];
  events: Event[];
  result: string | null;
}

export interface SyntaxNode {
  label: string;
  quote: string;
  rule: string;
  range: Range | null;
  children: number[];
}

export interface TypeNode {
  form: 'variable' | 'arrow' | 'tuple' | 'prefix' | 'postfix';
  name: string;
  parts: number[];
}

export interface Equation {
  left: number;
  right: number;
  /** The number of the constraint that it is, or is a part of. */
  origin: number;
}

export interface Step {
  kind: 'step';
  action: 'drop' | 'bind' | 'decompose' | 'clash' | 'occurs';
  equation: Equation;
  binding: [variable: number, type: number] | null;
  remaining: Equation[];
}

export type Event =
  | { kind: 'enter'; node: number }
  | { kind: 'assume'; node: number; name: string; type: number; range?: Range | null }
  | { kind: 'typed'; node: number; type: number; scheme: Text | null }
  | { kind: 'constraint'; node?: number; equation: Equation; range: Range | null }
  | { kind: 'remark'; node: number; text: Text; range: Range | null }
  | { kind: 'solve'; equations: Equation[] }
  | Step;

export interface Evaluation {
  kind: 'evaluation';
  frames: Frame[];
  ending: Text[];
}

export interface Frame {
  /** The rule that led here. */
  rule: string;
  term: [before: string, redex: string, after: string];
  isStuck: boolean;
  store: [name: string, contents: string][];
  functions: [name: string, definition: string][];
  type: string | null;
}

export interface Timeline {
  kind: 'timeline';
  lives: { name: string; holders: string[]; events: LifeEvent[] }[];
}

export interface LifeEvent {
  /** Greater for a later phrase. */
  time: number;
  phrase: string;
  state: 'open' | 'partly fixed' | 'fixed';
  text: Text;
}
