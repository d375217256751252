// What shows while something runs: its time, the Stop button, and a field if it asks for a line.

import { onClick, part } from './dom';
import type { Engine } from './engine';
import type { Exchange } from './log';

/** Anything quicker than this is never shown as running. */
const MILLISECONDS_UNSEEN = 200;
/** An engine that hasn't stopped by then can be ended instead. */
const MILLISECONDS_TO_STOP = 2000;

interface Running {
  engine: Engine;
  exchange: Exchange;
  started: number;
  stopped?: number;
}

export class Activity {
  private running: Running | undefined;
  private readonly field = part<HTMLInputElement>('line');

  /** `refocus` is called when what had the focus goes away. */
  constructor(private readonly refocus: () => void) {
    onClick('stop', () => this.stop());
    onClick('end-input', () => this.send(''));
    part('input').addEventListener('submit', (event) => {
      event.preventDefault();
      this.send(`${this.field.value}\n`);
    });
    this.field.addEventListener('keydown', (event) => {
      if (!event.ctrlKey || event.key !== 'd') return;
      event.preventDefault();
      this.send(this.field.value);
    });
    // With a selection, Ctrl+C still copies.
    addEventListener('keydown', ({ ctrlKey, key }) => {
      if (ctrlKey && key === 'c' && (getSelection()?.toString() ?? '') === '') this.stop();
    });
  }

  /** Shows `work` as running until it ends. */
  async during<Value>(engine: Engine, exchange: Exchange, work: Promise<Value>): Promise<Value> {
    this.running = { engine, exchange, started: performance.now() };
    const timer = setInterval(() => this.draw(), MILLISECONDS_UNSEEN);
    try {
      return await work;
    } finally {
      clearInterval(timer);
      this.running = undefined;
      this.hide(part('input'));
      this.hide(part('running'));
    }
  }

  askForLine(): void {
    part('input').hidden = false;
    this.draw();
    this.field.focus();
  }

  private stop(): void {
    if (!this.running) return;
    if (this.isDeaf(this.running)) {
      this.running.engine.end('it did not stop when asked');
    } else {
      this.running.stopped ??= performance.now();
      this.running.engine.stop();
    }
  }

  private isDeaf({ stopped }: Running): boolean {
    return stopped !== undefined && performance.now() - stopped > MILLISECONDS_TO_STOP;
  }

  private send(text: string): void {
    if (!this.running) return;
    this.running.engine.input(text);
    this.running.exchange.showInput(text);
    this.running.started = performance.now();
    this.field.value = '';
    this.hide(part('input'));
  }

  private draw(): void {
    if (!this.running) return;
    const seconds = Math.floor((performance.now() - this.running.started) / 1000);
    const isDeaf = this.isDeaf(this.running);
    let status = seconds > 0 ? `Running for ${seconds} s` : 'Running';
    if (!part('input').hidden) status = 'The program is waiting for a line';
    if (isDeaf) status = 'It has not stopped. A restart ends it, but loses the bindings.';
    part('status').textContent = status;
    part('stop').textContent = isDeaf ? 'Restart' : 'Stop';
    part('running').hidden = false;
  }

  private hide(shown: HTMLElement): void {
    const hadFocus = shown.contains(document.activeElement);
    shown.hidden = true;
    if (hadFocus) this.refocus();
  }
}
