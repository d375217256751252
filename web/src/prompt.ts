// The field in which phrases are typed.

import { closeCompletion, selectedCompletion } from '@codemirror/autocomplete';
import { insertNewlineAndIndent } from '@codemirror/commands';
import { Prec } from '@codemirror/state';
import { type Command, EditorView, keymap, placeholder } from '@codemirror/view';
import { onClick, part } from './dom';
import { codeEditing, type Names } from './editing';
import { type History, Recall } from './history';
import { type Progress, progress } from './ocaml';
import { tabMemory } from './storage';

/** For someone who has pressed Enter, and may be waiting for an answer. */
const HINTS: Partial<Record<Progress, string>> = {
  unterminated: 'End the phrase with ;; to run it, or press Ctrl+Enter.',
  string: 'A string is open: close it with "',
  comment: 'A comment is open: close it with *). For the operator, write ( * ).',
  module: 'A struct or a sig is open: the phrase goes on until its end.',
};

export class Prompt {
  private readonly view: EditorView;
  private recall: Recall | undefined;

  constructor(
    names: Names,
    private readonly history: History,
    private readonly enter: (text: string) => void,
  ) {
    // A name that is selected in the list of completions has the first claim to these keys.
    const unlessChoosing =
      (command: Command): Command =>
      (view) =>
        !selectedCompletion(view.state) && command(view);
    const keys = keymap.of([
      { key: 'Enter', run: unlessChoosing(() => progress(this.text) === 'finished' && this.run()) },
      { key: 'Shift-Enter', run: insertNewlineAndIndent },
      { key: 'Mod-Enter', run: () => this.run() },
      { key: 'Ctrl-Enter', run: () => this.run() },
      { key: 'ArrowUp', run: unlessChoosing(() => this.walk('older')) },
      { key: 'ArrowDown', run: () => this.recall?.shown === this.text && this.walk('newer') },
    ]);
    this.view = new EditorView({
      parent: part('entry'),
      extensions: [
        Prec.highest(keys),
        codeEditing(names, 'Prompt'),
        placeholder('End a phrase with ;;'),
        EditorView.lineWrapping,
        EditorView.updateListener.of((update) => update.docChanged && this.changed()),
      ],
    });
    this.show(tabMemory.read('draft') ?? '');
    onClick('enter', () => this.run());
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Puts `text` in the field, ready to run. What was there goes into the history. */
  offer(text: string): void {
    if (this.text.trim() !== '' && this.text !== text) this.history.add(this.text);
    this.show(text);
    this.focus();
  }

  /** Empties the field if it holds just `text`. */
  withdraw(text: string): void {
    if (this.text === text) this.show('');
  }

  focus(): void {
    this.view.focus();
  }

  private show(text: string): void {
    const insert = this.view.state.toText(text);
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    closeCompletion(this.view);
    this.view.dispatch({ changes, selection: { anchor: insert.length }, scrollIntoView: true });
  }

  private changed(): void {
    tabMemory.write('draft', this.text);
    const isWaiting = /\n\s*$/.test(this.text);
    part('hint').textContent = (isWaiting && HINTS[progress(this.text)]) || '';
  }

  /** Adds the `;;` if it is missing. */
  private run(): true {
    const [text, state] = [this.text.trimEnd(), progress(this.text)];
    if (state !== 'blank') {
      const ending = state !== 'unterminated' ? '' : text.endsWith(';') ? ';' : ';;';
      this.recall = undefined;
      this.show('');
      this.enter(text + ending);
    }
    this.focus();
    return true;
  }

  /** Walks through the history, if the cursor has no line to go to. */
  private walk(direction: 'older' | 'newer'): boolean {
    const { doc, selection } = this.view.state;
    if (doc.lineAt(selection.main.head).number !== (direction === 'older' ? 1 : doc.lines))
      return false;
    if (this.recall?.shown !== this.text) this.recall = new Recall(this.history, this.text);
    this.show(this.recall.step(direction));
    return true;
  }
}
