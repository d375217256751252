// As much of OCaml's lexical syntax as the page needs at each keystroke: colours, indentation, and
// whether a phrase has ended. The engine may be busy then, so it can't be asked.

import {
  HighlightStyle,
  StreamLanguage,
  StringStream,
  syntaxHighlighting,
} from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

/** Each is also a CSS class, which the engine's answers use too. */
const TAGS = {
  keyword: tags.keyword,
  constructor: tags.atom,
  type: tags.namespace,
  number: tags.number,
  string: tags.string,
  comment: tags.comment,
};
type Colour = keyof typeof TAGS;

const KEYWORDS = new Set(
  `and as asr assert begin class constraint do done downto effect else end exception external for fun
  function functor if in include inherit initializer land lazy let lor lsl lsr lxor match method mod
  module mutable new nonrec object of open or private rec sig struct then to try type val virtual when
  while with`.split(/\s+/),
);
const CHARACTER = /^'([^\\'\n]|\\(\d{3}|x[\da-fA-F]{2}|o[0-7]{3}|.))'/;
/** A line that ends like this is followed by one that is indented further. */
const OPENER = /([=([{]|->|\b(begin|do|else|function|object|sig|struct|then|try))$/;
const INDENT = 2;

interface State {
  comments: number;
  /** What ends the string that is open. */
  closer: string | null;
  /** The words that wait for their `end`. */
  blocks: string[];
  /** The last token that is not in a comment. */
  last: string;
  /** That of the line which holds it. */
  indentation: number;
}

function startState(): State {
  return { comments: 0, closer: null, blocks: [], last: '', indentation: 0 };
}

function token(stream: StringStream, state: State): Colour | null {
  if (state.closer === null && stream.eatSpace()) return null;
  const isComment = state.comments > 0 || (state.closer === null && !!stream.match('(*', false));
  const colour = isComment ? comment(stream, state) : code(stream, state);
  if (!isComment) {
    state.last = colour === 'string' ? '""' : stream.current();
    state.indentation = stream.indentation();
  }
  return colour;
}

/** Reads on in a string, or opens one. */
function string(stream: StringStream, state: State): boolean {
  if (state.closer === null) {
    const opening = stream.match(/^"|^\{([a-z_]*)\|/);
    if (!Array.isArray(opening)) return false;
    state.closer = opening[1] === undefined ? '"' : `|${opening[1]}}`;
  }
  while (!stream.eol() && state.closer !== null) {
    if (stream.match(state.closer)) state.closer = null;
    else if (stream.next() === '\\' && state.closer === '"') stream.next();
  }
  return true;
}

function comment(stream: StringStream, state: State): Colour {
  if (string(stream, state)) return 'comment';
  if (stream.match('(*')) state.comments++;
  else if (stream.match('*)')) state.comments--;
  else if (!stream.match(CHARACTER) && !stream.match(/^\w[\w']*/)) stream.next();
  return 'comment';
}

function code(stream: StringStream, state: State): Colour | null {
  if (string(stream, state) || stream.match(CHARACTER)) return 'string';
  if (stream.match(/^\d\w*(\.(?!\.)\w*)?([+-](?<=[eEpP].)\d+)?/)) return 'number';
  if (stream.match(/^[A-Z][\w']*(?=\.)/)) return 'type';
  if (stream.match(/^(`\w|[A-Z])[\w']*|^(true|false)(?![\w'])/)) return 'constructor';
  if (['', ';;'].includes(state.last) && stream.match(/^#[a-z_]\w*/)) return 'keyword';
  if (stream.match(/^[a-z_][\w']*/)) {
    const word = stream.current();
    if (['begin', 'object', 'sig', 'struct'].includes(word)) state.blocks = [...state.blocks, word];
    if (word === 'end') state.blocks = state.blocks.slice(0, -1);
    return KEYWORDS.has(word) ? 'keyword' : null;
  }
  if (!stream.match(/^;;|^->/)) stream.next();
  return null;
}

function indent(state: State, next: string): number | null {
  if (state.closer !== null) return 0;
  if (state.comments > 0) return null;
  if (state.last === ';;') return INDENT * state.blocks.length;
  if (/^(end|done)\b/.test(next)) return Math.max(0, state.indentation - INDENT);
  return state.indentation + (OPENER.test(state.last) ? INDENT : 0);
}

export const ocaml: Extension = [
  StreamLanguage.define<State>({
    startState,
    // CodeMirror has its own meanings for some of the plain names.
    token: (stream, state) => token(stream, state)?.replace(/^/, '_') ?? null,
    indent,
    copyState: (state) => ({ ...state }),
    tokenTable: Object.fromEntries(Object.entries(TAGS).map(([name, tag]) => [`_${name}`, tag])),
    languageData: {
      commentTokens: { block: { open: '(*', close: '*)' } },
      indentOnInput: /^\s*(end|done)$/,
    },
  }),
  syntaxHighlighting(
    HighlightStyle.define(Object.entries(TAGS).map(([name, tag]) => ({ tag, class: name }))),
  ),
];

function scan(text: string, visit: (from: number, to: number, colour: Colour) => void): State {
  const state = startState();
  let offset = 0;
  for (const line of text.split('\n')) {
    for (const stream = new StringStream(line, 8, INDENT); !stream.eol(); ) {
      stream.start = stream.pos;
      const colour = token(stream, state);
      if (colour) visit(offset + stream.start, offset + stream.pos, colour);
    }
    offset += line.length + 1;
  }
  return state;
}

/** The CSS class of each character of `text`. */
export function colours(text: string): string[] {
  const classes = new Array<string>(text.length).fill('');
  scan(text, (from, to, colour) => classes.fill(colour, from, to));
  return classes;
}

/** How far `text` is from being a whole entry. */
export type Progress = 'blank' | 'finished' | 'unterminated' | 'string' | 'comment' | 'module';

export function progress(text: string): Progress {
  const state = scan(text, () => {});
  if (state.closer !== null) return 'string';
  if (state.comments > 0) return 'comment';
  if (state.last === '') return 'blank';
  if (state.last !== ';;') return 'unterminated';
  return state.blocks.some((word) => word === 'struct' || word === 'sig') ? 'module' : 'finished';
}

/** `text` as a string literal. */
export function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
