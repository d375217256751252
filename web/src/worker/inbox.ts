// Signals from the page, for an engine that is in the middle of a request.
//
// Shared memory would be the usual way, but it needs headers that a static host doesn't send. So
// the engine is suspended while the worker's messages are delivered. Where WebAssembly can't be
// suspended, the worker makes a blocking request, which the service worker answers.

import { canSuspend, type Signal } from '../protocol';

export class Inbox {
  /** The address at which the service worker keeps this engine's signals. */
  mailbox = '';
  private request = 0;
  private isStopAsked = false;
  private input: Uint8Array[] = [];
  private hasMailbox = true;
  private wake: () => void = () => {};
  private readonly ownMessages = new MessageChannel();

  constructor() {
    this.ownMessages.port1.onmessage = () => this.wake();
  }

  /** From now on, signals for other requests are ignored. */
  begin(request: number): void {
    this.request = request;
    this.isStopAsked = false;
    this.input = [];
    this.hasMailbox = true;
  }

  deliver(signal: Signal): void {
    if (signal.request !== this.request) return;
    if (signal.kind === 'stop') this.isStopAsked = true;
    else this.input.push(new TextEncoder().encode(signal.text));
    this.wake();
  }

  get canWait(): boolean {
    return canSuspend || this.hasMailbox;
  }

  get hasNews(): boolean {
    return this.isStopAsked || this.input.length > 0;
  }

  takeStop(): boolean {
    const wasAsked = this.isStopAsked;
    this.isStopAsked = false;
    return wasAsked;
  }

  /** At most `length` bytes, which are none at the end of the input. */
  takeInput(length: number): Uint8Array | undefined {
    const text = this.input.shift();
    if (text && text.length > length) this.input.unshift(text.subarray(length));
    return text?.subarray(0, length);
  }

  /**
   * Takes in signals, waiting this long at most for one, and then calls `next`. The result is a
   * promise if the engine can be suspended on it.
   */
  receive<Value>(milliseconds: number, next: () => Value): Value | Promise<Value> {
    if (canSuspend) return this.suspend(milliseconds).then(next);
    if (this.hasMailbox) this.askServiceWorker(milliseconds);
    return next();
  }

  private async suspend(milliseconds: number): Promise<void> {
    let timer: number | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      // A timeout of zero would be stretched to several milliseconds.
      if (milliseconds === 0) this.ownMessages.port2.postMessage(null);
      else timer = setTimeout(resolve, milliseconds);
    });
    clearTimeout(timer);
  }

  private askServiceWorker(milliseconds: number): void {
    try {
      const request = new XMLHttpRequest();
      request.open('GET', `${this.mailbox}?wait=${milliseconds}`, false);
      request.send();
      for (const signal of JSON.parse(request.responseText) as Signal[]) this.deliver(signal);
    } catch {
      this.hasMailbox = false;
    }
  }
}
