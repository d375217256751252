// Going forward and back through a picture.

import { button, html } from './elements';

/** A picture that changes step by step. */
export interface Show {
  element: HTMLElement;
  /** How many positions it has. */
  length: number;
  go(position: number): void;
}

export class Player {
  readonly element: HTMLElement;
  private readonly slider = html('input', '');
  private readonly status = html('span', 'status');
  private readonly back = button('← Back', () => this.move(-1), 'Back');
  private readonly next = button('Next →', () => this.move(1), 'Next');
  private position = 0;

  constructor(private readonly show: Show) {
    Object.assign(this.slider, { type: 'range', min: '0', max: String(show.length - 1) });
    this.slider.setAttribute('aria-label', 'Step');
    this.slider.addEventListener('input', () => this.go(this.slider.valueAsNumber));
    this.next.className = 'primary';
    const end = button('End', () => this.go(show.length));
    this.element = html('div', 'player', this.back, this.next, this.slider, this.status, end);
    this.element.hidden = show.length < 2;
    this.go(0);
  }

  /** Obeys the arrow keys, a presenter's Page Up and Page Down, Home and End. */
  press(key: string): boolean {
    const { length } = this.show;
    const moves: Record<string, number> = {
      ArrowLeft: -1,
      PageUp: -1,
      ArrowRight: 1,
      PageDown: 1,
      Home: -length,
      End: length,
    };
    const move = length > 1 ? moves[key] : undefined;
    if (move) this.move(move);
    return move !== undefined;
  }

  private move(by: number): void {
    this.go(this.position + by);
  }

  private go(position: number): void {
    const last = this.show.length - 1;
    this.position = Math.max(0, Math.min(position, last));
    this.slider.value = String(this.position);
    this.status.textContent = `${this.position} of ${last}`;
    // A disabled button would lose the focus, and the keys with it.
    this.back.ariaDisabled = String(this.position === 0);
    this.next.ariaDisabled = String(this.position === last);
    this.show.go(this.position);
  }
}
