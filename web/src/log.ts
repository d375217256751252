// What has been entered and answered, above the prompt.

import { button, count, element, part } from './dom';
import { colours } from './ocaml';
import { drawView } from './pictures/index';
import type { Answer, Fix, Output, Place, Position, Problem, Run, Shown } from './protocol';

/** Beyond these, the oldest exchanges are dropped, so that the page stays quick. */
const MOST_EXCHANGES = 500;
const MOST_CHARACTERS = 600_000;
/** Of a longer entry, only this much is repeated above its answers. */
const LONGEST_ECHO = 20_000;

/** What the buttons in an answer do. */
export interface Actions {
  reveal(place: Place): void;
  /** Tells whether the fix still fitted. */
  fix(fix: Fix): boolean;
}

export class Log {
  private readonly list = part('log');
  private readonly scroller = part('conversation');
  /** Whether the view follows new output. It stops when the user scrolls up. */
  private follows = false;

  constructor(private readonly actions: Actions) {
    let lastTop = 0;
    this.scroller.addEventListener('scroll', () => {
      const { scrollTop, scrollHeight, clientHeight } = this.scroller;
      if (scrollHeight - scrollTop - clientHeight < 30) this.follows = true;
      else if (scrollTop < lastTop) this.follows = false;
      lastTop = scrollTop;
    });
    const sizes = new ResizeObserver(() => {
      if (this.follows) this.scroller.scrollTop = this.scroller.scrollHeight;
    });
    for (const each of [this.scroller, ...this.scroller.children]) sizes.observe(each);
  }

  /** How many characters fit on a line. */
  get columns(): number {
    const character = part('ruler').getBoundingClientRect().width / 10;
    const width = this.list.clientWidth || document.body.clientWidth - 32;
    return Math.max(30, Math.floor(width / character) - 1);
  }

  /** `mark` stands before the entry: `#` for phrases, and `$` for a command line. */
  begin(entry: string, mark: '#' | '$' = '#'): Exchange {
    const exchange = new Exchange(entry, mark, this.actions);
    this.list.append(exchange.element);
    this.follows = true;
    let characters = 0;
    for (const [age, each] of [...this.list.children].reverse().entries()) {
      characters += each.textContent?.length ?? 0;
      if (age >= MOST_EXCHANGES || (age > 1 && characters > MOST_CHARACTERS)) each.remove();
    }
    return exchange;
  }

  /** Says something on the page's own behalf. */
  say(text: string, ...more: HTMLElement[]): void {
    this.begin('').say(text, ...more);
  }

  clear(): void {
    this.list.replaceChildren();
  }
}

export class Exchange {
  readonly element = element('div', { class: 'exchange' });
  private readonly echo = element('pre');
  private readonly classes: string[];
  /** The latest part of a flood of output. */
  private tail: HTMLElement | undefined;
  private undrawn: { omitted: number; events: Shown[] } | undefined;

  constructor(
    private readonly entry: string,
    mark: '#' | '$',
    private readonly actions: Actions,
  ) {
    const shown = entry.slice(0, LONGEST_ECHO);
    this.classes = mark === '#' ? colours(shown) : new Array<string>(shown.length).fill('');
    if (entry === '') return;
    const sign = element('span', { class: 'mark', 'aria-hidden': 'true' }, mark);
    this.element.append(element('div', { class: 'echo' }, sign, this.echo));
    this.drawEcho();
  }

  show(event: Shown, parent: HTMLElement = this.element): void {
    if (event.kind === 'output') print(event, parent);
    else parent.append(...this.drawAnswer(event));
  }

  /** Is drawn with the next frame, so that tails which come faster than frames cost nothing. */
  showTail(omitted: number, events: Shown[]): void {
    this.tail ??= this.element.appendChild(element('div'));
    if (!this.undrawn) requestAnimationFrame(() => this.drawTail());
    this.undrawn = { omitted, events };
  }

  drawTail(): void {
    if (!this.undrawn || !this.tail) return;
    const { omitted, events } = this.undrawn;
    const gap = element('p', { class: 'remark' }, `… ${count(omitted, 'character')} left out …`);
    this.undrawn = undefined;
    this.tail.replaceChildren(...(omitted > 0 ? [gap] : []));
    for (const event of events) this.show(event, this.tail);
  }

  /** Repeats a line that was typed for the program. */
  showInput(line: string): void {
    this.drawTail();
    this.tail = undefined;
    print({ kind: 'output', stream: 'output', text: '' }, this.element);
    this.element.lastElementChild?.append(element('span', { class: 'strong' }, line));
  }

  say(text: string, ...more: HTMLElement[]): void {
    this.element.append(element('div', { class: 'remark' }, element('p', {}, text), ...more));
  }

  private drawAnswer({ runs, view, problem, fix }: Answer): HTMLElement[] {
    const drawn = [view ? drawView(view) : element('pre', { class: 'answer' }, spans(runs))];
    const place = problem?.place;
    if (place?.path === null && problem) this.underline(place, problem);
    if (place?.path) {
      const label = `Show in ${place.path}`;
      drawn.push(button(label, () => this.actions.reveal(place), { class: 'small' }));
    }
    if (fix) {
      const apply = button(
        'Apply the fix',
        () => {
          const fitted = this.actions.fix(fix);
          if (fix.place.path === null) return;
          apply.textContent = fitted ? 'Fixed' : 'The file has changed there';
          apply.disabled = true;
        },
        { class: 'small main' },
      );
      drawn.push(apply);
    }
    return drawn;
  }

  private underline({ from, to }: Place, { severity }: Problem): void {
    const end = Math.min(offsetOf(this.entry, to), this.classes.length);
    for (let index = offsetOf(this.entry, from); index < end; index++) {
      this.classes[index] = `${severity} underlined`;
    }
    this.drawEcho();
  }

  private drawEcho(): void {
    const runs: Run[] = [];
    for (const [index, classes] of this.classes.entries()) {
      const last = runs.at(-1);
      if (last?.classes === classes) last.text += this.entry.charAt(index);
      else runs.push({ text: this.entry.charAt(index), classes });
    }
    const hidden = this.entry.length - this.classes.length;
    if (hidden > 0)
      runs.push({ text: ` … and ${count(hidden, 'more character')}`, classes: 'faint' });
    this.echo.replaceChildren(spans(runs));
  }
}

function offsetOf(text: string, { line, column }: Position): number {
  let start = 0;
  for (let passed = 1; passed < line; passed++) start = text.indexOf('\n', start) + 1;
  return start + column;
}

function spans(runs: Run[]): DocumentFragment {
  const fragment = new DocumentFragment();
  for (const { text, classes } of runs) {
    fragment.append(classes ? element('span', { class: classes }, text) : text);
  }
  return fragment;
}

/** A terminal's escape codes would show as litter. */
const ESCAPE_CODES = new RegExp(`${String.fromCharCode(0x1b)}\\[[\\d;?]*[A-Za-z]`, 'g');

/** Both streams go on in the same block, as on a terminal. */
function print({ stream, text }: Output, parent: HTMLElement): void {
  let block = parent.lastElementChild;
  if (!block?.classList.contains('output')) {
    block = parent.appendChild(element('pre', { class: 'output' }));
  }
  const plain = text.replace(ESCAPE_CODES, '');
  block.append(stream === 'errors' ? element('span', { class: 'error' }, plain) : plain);
}
