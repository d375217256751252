// The editor of the open file, with its problems underlined.

import { indentLess, indentMore } from '@codemirror/commands';
import { type Diagnostic, forEachDiagnostic, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Annotation, EditorState, type Extension, Prec, type Text } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers } from '@codemirror/view';
import { button, element, part } from './dom';
import { codeEditing, type Names } from './editing';
import type { Files } from './files';
import type { Answer, Fix, Place, Position } from './protocol';
import { tabMemory } from './storage';

/** Marks a change that came from `Files`, and so need not go back there. */
const fromFiles = Annotation.define<boolean>();

export interface EditorListener {
  /** Another file was opened, or none. */
  opened(): void;
  run(): void;
}

export class Editor {
  path: string | undefined;
  private readonly view = new EditorView({ parent: part('editor') });
  private readonly extensions: Extension;
  /** Each file keeps its cursor, its undo history and its problems while another is open. */
  private readonly states = new Map<string, EditorState>();

  constructor(
    private readonly files: Files,
    names: Names,
    private readonly listener: EditorListener,
  ) {
    const run = (): true => {
      listener.run();
      return true;
    };
    this.extensions = [
      Prec.highest(
        keymap.of([
          { key: 'Mod-Enter', run },
          { key: 'Ctrl-Enter', run },
        ]),
      ),
      // Every keystroke is saved already. The browser would offer to save the page.
      keymap.of([{ key: 'Mod-s', run: () => true }, ...searchKeymap]),
      codeEditing(names, 'Editor'),
      tabOnceEditing(),
      lineNumbers(),
      highlightActiveLineGutter(),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        const isOwn = docChanged && !transactions.some((each) => each.annotation(fromFiles));
        if (isOwn && this.path !== undefined) files.write(this.path, state.doc.toString());
      }),
    ];
    files.listen({ changed: (path) => path === this.path && this.refresh() });
  }

  /** With no such file, opens some other. */
  open(wanted: string | undefined): void {
    const paths = [...this.files.all.keys()].sort();
    const path =
      wanted !== undefined && this.files.all.has(wanted)
        ? wanted
        : (paths.find((each) => each.endsWith('.ml')) ?? paths[0]);
    if (this.path !== undefined && this.files.all.has(this.path))
      this.states.set(this.path, this.view.state);
    else if (this.path !== undefined) this.states.delete(this.path);
    this.path = path;
    const contents = this.files.all.get(path ?? '');
    const doc = typeof contents === 'string' ? contents : '';
    this.view.setState(
      this.states.get(path ?? '') ?? EditorState.create({ doc, extensions: this.extensions }),
    );
    tabMemory.write('file', path ?? '');
    this.refresh();
    this.listProblems();
    this.listener.opened();
  }

  focus(): void {
    this.view.focus();
  }

  reveal(place: Place): void {
    this.open(place.path ?? undefined);
    const { from, to } = rangeOf(this.view.state.doc, place);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.focus();
  }

  /** Tells whether the file still has the text that the fix replaces. */
  apply({ place, replacement }: Fix): boolean {
    this.open(place.path ?? undefined);
    const range = rangeOf(this.view.state.doc, place);
    const found = this.view.state.sliceDoc(range.from, range.to);
    if (this.path !== place.path || found !== place.text.replaceAll('\r', '')) return false;
    this.replace(range, replacement);
    return true;
  }

  /** Underlines what `answers` say about the open file, in place of all that was underlined. */
  showProblems(answers: Answer[]): void {
    const diagnostics: Diagnostic[] = [];
    let latest: Diagnostic | undefined;
    for (const { runs, problem, fix } of answers) {
      if (problem) latest = undefined;
      if (problem?.place && problem.place.path === this.path) {
        const [severity, message] = [problem.severity, unbroken(problem.message)];
        latest = { ...rangeOf(this.view.state.doc, problem.place), severity, message };
        diagnostics.push(latest);
      }
      if (fix && latest && fix.place.path === this.path) {
        latest.message += `\n${runs
          .map((run) => run.text)
          .join('')
          .trimEnd()}`;
        latest.actions = [{ name: 'Apply the fix', apply: () => void this.apply(fix) }];
      }
    }
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    this.listProblems();
  }

  private replace(range: { from: number; to: number }, insert: string): void {
    const selection = { anchor: range.from + this.view.state.toText(insert).length };
    this.view.dispatch({ changes: { ...range, insert }, selection, scrollIntoView: true });
    this.showProblems([]);
    this.focus();
  }

  /** Spells out the worst problem under the editor, for those who can't hover over it. */
  private listProblems(): void {
    const found: Diagnostic[] = [];
    forEachDiagnostic(this.view.state, (each, from, to) => found.push({ ...each, from, to }));
    const first = found.find((each) => each.severity === 'error') ?? found[0];
    part('problem').hidden = !first;
    if (!first) return;
    const { from, to, severity, message, actions = [] } = first;
    const others = found.length > 1 ? `, and ${found.length - 1} more` : '';
    const goThere = (): void => {
      const anchor = Math.min(from, this.view.state.doc.length);
      this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
      this.focus();
    };
    part('problem').className = `is-${severity}`;
    part('problem').replaceChildren(
      element('pre', {}, message),
      button(`Line ${this.view.state.doc.lineAt(from).number}${others}`, goThere, {
        class: 'small',
      }),
      ...actions.map((action) =>
        button(action.name, () => action.apply(this.view, from, to), { class: 'small main' }),
      ),
    );
  }

  /** Shows the file as it is now, changing as little as possible so that the cursor stays. */
  private refresh(): void {
    const contents = this.files.all.get(this.path ?? '');
    if (contents === undefined && this.path !== undefined) {
      this.open(undefined);
      return;
    }
    part('editor').hidden = typeof contents !== 'string';
    part('no-text').hidden = typeof contents === 'string';
    part('no-text').textContent =
      contents === undefined
        ? 'There are no files. Make one, or drop files and folders here.'
        : 'This file is not UTF-8 text, so it can’t be edited here. Programs can still read it.';
    if (typeof contents !== 'string') return;
    const [old, text] = [this.view.state.doc.toString(), contents.replace(/\r\n?/g, '\n')];
    if (old === text) return;
    let [from, after] = [0, 0];
    const shorter = Math.min(old.length, text.length);
    while (from < shorter && old[from] === text[from]) from++;
    while (from + after < shorter && old.at(-1 - after) === text.at(-1 - after)) after++;
    const changes = { from, to: old.length - after, insert: text.slice(from, text.length - after) };
    this.view.dispatch({ changes, annotations: fromFiles.of(true) });
  }
}

/** A short message was broken for a terminal's width, which the editor doesn't have. */
function unbroken(message: string): string {
  return message.split('\n').length > 4 ? message : message.replace(/\n +/g, ' ');
}

function rangeOf(doc: Text, { from, to }: Place): { from: number; to: number } {
  // The engine doesn't count a byte-order mark.
  const mark = doc.sliceString(0, 1) === '\ufeff' ? 1 : 0;
  const offset = ({ line, column }: Position): number => {
    const { from: start, to: end } = doc.line(Math.min(line, doc.lines));
    return Math.min(start + column + (line === 1 ? mark : 0), end);
  };
  return { from: offset(from), to: Math.max(offset(from), offset(to)) };
}

/** Tab indents, but someone who is only passing through with Tab, or has pressed Esc, moves on. */
function tabOnceEditing(): Extension {
  let isEditing = false;
  return [
    EditorView.domEventObservers({
      blur: () => {
        isEditing = false;
      },
      mouseup: () => {
        isEditing = true;
      },
      keydown: ({ key }) => {
        if (key !== 'Tab' && key !== 'Shift') isEditing = key !== 'Escape';
      },
    }),
    keymap.of([
      {
        key: 'Tab',
        run: (view) => isEditing && indentMore(view),
        shift: (view) => isEditing && indentLess(view),
      },
    ]),
  ];
}
