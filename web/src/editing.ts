// What the editor and the prompt have in common: colours, undo, and completion with types.

import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  completionStatus,
  moveCompletionSelection,
  selectedCompletion,
  startCompletion,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { type Extension, Prec } from '@codemirror/state';
import { EditorView, keymap, tooltips } from '@codemirror/view';
import { ocaml } from './ocaml';
import type { Completions, Description } from './protocol';

/** Names beyond these are listed without their types, until more is typed. */
const MOST_DESCRIBED = 100;
const MOST_LISTED = 500;
/** How far back the text before the cursor is read. */
const REACH = 20_000;

/** Each gives nothing while the toplevel is busy. */
export interface Names {
  complete(text: string): Promise<Completions | undefined>;
  describe(text: string, names: string[]): Promise<(Description | null)[] | undefined>;
}

export function codeEditing(names: Names, label: string): Extension {
  return [
    ocaml,
    history(),
    bracketMatching(),
    indentOnInput(),
    tooltips({ parent: document.body }),
    // Nothing is selected at first, so that Enter still ends the line.
    autocompletion({
      override: [(at) => complete(names, at)],
      selectOnOpen: false,
      icons: false,
      interactionDelay: 0,
    }),
    Prec.high(keymap.of([{ key: 'Tab', run: completeWithTab }])),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': label }),
  ];
}

function completeWithTab(view: EditorView): boolean {
  if (completionStatus(view.state) === 'active') {
    if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
    return acceptCompletion(view);
  }
  // Only while the list is on its way: at other times, Tab must be able to leave the field.
  return completionStatus(view.state) === 'pending' && startCompletion(view);
}

async function complete(names: Names, at: CompletionContext): Promise<CompletionResult | null> {
  if (!at.explicit && !at.matchBefore(/[a-zA-Z_][\w']+|[A-Z][\w']*\.\w*|[#~]\w*|#\w+ +"[^"]*/))
    return null;
  const from = at.pos > REACH ? at.state.doc.lineAt(at.pos - REACH).from : 0;
  const text = at.state.sliceDoc(from, at.pos);
  const found = await names.complete(text);
  if (!found || at.aborted) return null;
  // A word that is whole needs no list, and a keyword's would be in the way all the time.
  const isWhole = found.names.some(
    (name) => name.text === found.prefix && (name.sort === 'keyword' || found.names.length === 1),
  );
  if (isWhole && !at.explicit) return null;
  const listed = found.names.slice(0, MOST_LISTED).map((name) => name.text);
  const descriptions = (await names.describe(text, listed.slice(0, MOST_DESCRIBED))) ?? [];
  const options = listed.map((label, index) => option(label, descriptions[index]));
  return { from: at.pos - found.prefix.length, options, filter: false };
}

function option(label: string, description: Description | null | undefined): Completion {
  const signature = description?.signature.replace(/\s+/g, ' ');
  const detail = signature?.replace(/^(val|external) \S+ /, '').replace(/^module \S+$/, 'module');
  return { label, detail, info: description?.summary ?? undefined };
}
