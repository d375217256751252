// The tutorial: the transcripts of `history-samples/`, offered at the prompt a phrase at a time.

import { ask } from './dialogs';
import { button, count, element, onClick, part } from './dom';
import type { Files } from './files';
import type { Prompt } from './prompt';
import type { Toplevel } from './toplevel';
import type { Tour } from './tour';

/** Filled in by the build, in the order in which to take them. */
declare const TOURS: Tour[];

export class Tours {
  private current: { tour: Tour; step: number } | undefined;

  constructor(
    private readonly files: Files,
    private readonly prompt: Prompt,
    private readonly toplevel: Toplevel,
  ) {
    onClick('tour-back', () => this.move(-1));
    onClick('tour-skip', () => this.move(1));
    onClick('tour-leave', () => this.leave());
    onClick('tour-next', () => this.start(this.following()));
  }

  async choose(): Promise<void> {
    let chosen: Tour | undefined;
    const item = (tour: Tour): HTMLElement => {
      const length = element('span', { class: 'faint' }, count(tour.steps.length, 'step'));
      const made = button(element('span', {}, tour.title), () => {
        chosen = tour;
        made.closest('dialog')?.close();
      });
      made.append(length);
      made.autofocus = tour === TOURS[0];
      return made;
    };
    const introduction =
      'A tour puts one phrase after another at the prompt. Run each, or change it first.';
    await ask(
      'Tours',
      [introduction, element('div', { class: 'menu' }, ...TOURS.map(item))],
      ['Close'],
    );
    if (chosen) this.start(chosen);
  }

  start(tour: Tour | undefined = TOURS[0]): void {
    if (!tour) return;
    this.leave();
    for (const [path, text] of Object.entries(tour.files)) {
      if (this.files.inTheWayOf(path).length === 0) this.files.write(path, text);
    }
    // Every tour starts in OCaml.
    if (this.toplevel.calculus) void this.toplevel.enter('#calculus ocaml;;');
    this.current = { tour, step: 0 };
    this.move(0);
  }

  /** The reader's own phrases in between leave the tour where it is. */
  entered(text: string): void {
    const phrase = this.current?.tour.steps[this.current.step]?.phrase;
    if (phrase !== undefined) this.move(text === phrase.trimEnd() ? 1 : 0);
  }

  private following(): Tour | undefined {
    return this.current && TOURS[TOURS.indexOf(this.current.tour) + 1];
  }

  private move(by: number): void {
    if (!this.current) return;
    const { tour } = this.current;
    this.withdraw();
    this.current.step = Math.max(0, Math.min(tour.steps.length, this.current.step + by));
    const [step, next] = [tour.steps[this.current.step], this.following()];
    const first = this.current.step === 0 ? 'Press Enter to run the phrase.' : '';
    part('tour').hidden = false;
    part('tour-title').textContent = tour.title;
    part('tour-step').textContent = step ? `${this.current.step + 1} of ${tour.steps.length}` : '';
    part('tour-prose').textContent = step
      ? `${step.prose} ${first}`.trim()
      : 'That is the end of this tour.';
    part<HTMLButtonElement>('tour-back').disabled = this.current.step === 0;
    part('tour-skip').hidden = !step;
    part('tour-next').hidden = !!step || !next;
    part('tour-next').textContent = `Next: ${next?.title}`;
    if (step) this.prompt.offer(step.phrase);
    else this.prompt.focus();
  }

  private leave(): void {
    this.withdraw();
    this.current = undefined;
    part('tour').hidden = true;
    this.prompt.focus();
  }

  private withdraw(): void {
    const step = this.current?.tour.steps[this.current.step];
    if (step) this.prompt.withdraw(step.phrase);
  }
}
