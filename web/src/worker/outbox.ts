// Events on their way to the page, in batches, and no more of them than a page can show.
//
// The start of a request's output is passed on whole. After that only the latest part is kept, and
// sent a few times a second, so a program that prints for ever costs the page a bounded amount.

import type { EngineEvent, Shown } from '../protocol';

/** How much is passed on whole, and how much of the rest is kept, by `weight`. */
const HEAD = 250_000;
const TAIL = 20_000;
const MILLISECONDS_BETWEEN_TAILS = 200;

/** What a line, an element, an event and a picture cost a page to lay out, beside a character. */
const LINE_WEIGHT = 20;
const ELEMENT_WEIGHT = 10;
const EVENT_WEIGHT = 100;
const VIEW_WEIGHT = 2000;

export class Outbox {
  private batch: EngineEvent[] = [];
  private room = HEAD;
  private tail: Shown[] = [];
  private tailWeight = 0;
  /** Characters dropped from before `tail`. */
  private omitted = 0;
  private isTailNew = false;
  private tailSentAt = 0;

  /** For an event that must not be dropped. */
  add(event: EngineEvent): void {
    this.batch.push(event);
  }

  show(event: Shown): void {
    if (this.room > 0 && event.kind === 'output') {
      // A piece at a time, so that one huge write can't overshoot the room by much.
      const piece = TAIL / LINE_WEIGHT;
      let start = 0;
      for (; start < event.text.length && this.room > 0; start += piece) {
        this.room -= append(this.batch, { ...event, text: event.text.slice(start, start + piece) });
      }
      if (start < event.text.length) this.keep({ ...event, text: event.text.slice(start) });
    } else if (this.room > 0) {
      this.room -= append(this.batch, shortened(event, HEAD));
    } else {
      this.keep(shortened(event, TAIL));
    }
  }

  /** From now until `settle`, nothing is dropped. */
  keepEverything(): void {
    this.room = Number.POSITIVE_INFINITY;
  }

  /** Queues the tail for good, and makes room again. */
  settle(): void {
    this.queueTail();
    this.room = HEAD;
    this.tail = [];
    this.tailWeight = this.omitted = 0;
  }

  flush(): void {
    if (performance.now() - this.tailSentAt > MILLISECONDS_BETWEEN_TAILS) this.queueTail();
    if (this.batch.length > 0) postMessage(this.batch);
    this.batch = [];
  }

  private keep(event: Shown): void {
    this.tailWeight += append(this.tail, event);
    this.isTailNew = true;
    if (this.tailWeight > 4 * TAIL) this.trimTail();
  }

  private trimTail(): void {
    const kept: Shown[] = [];
    this.tailWeight = 0;
    for (const event of this.tail.toReversed()) {
      const room = TAIL - this.tailWeight;
      const part = room <= 0 ? null : event.kind === 'output' ? ending(event, room) : event;
      this.omitted += textOf(event).length - (part ? textOf(part).length : 0);
      if (part) {
        kept.push(part);
        this.tailWeight += weight(part) + EVENT_WEIGHT;
      }
    }
    this.tail = kept.reverse();
  }

  private queueTail(): void {
    if (!this.isTailNew) return;
    this.trimTail();
    this.batch.push({ kind: 'tail', omitted: this.omitted, events: [...this.tail] });
    this.isTailNew = false;
    this.tailSentAt = performance.now();
  }
}

/** Joins output to the output before it where it can, and gives the weight added. */
function append(events: EngineEvent[], event: Shown): number {
  const last = events.at(-1);
  if (event.kind === 'output' && last?.kind === 'output' && last.stream === event.stream) {
    events[events.length - 1] = { ...last, text: last.text + event.text };
    return weight(event);
  }
  events.push(event);
  return weight(event) + EVENT_WEIGHT;
}

function textOf(event: Shown): string {
  return event.kind === 'output' ? event.text : event.runs.map((run) => run.text).join('');
}

function weight(event: Shown): number {
  if (event.kind === 'output') return textWeight(event.text);
  const runs = event.runs.reduce((sum, run) => sum + textWeight(run.text) + ELEMENT_WEIGHT, 0);
  return runs + (event.view ? VIEW_WEIGHT : 0);
}

function textWeight(text: string): number {
  let sum = text.length;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) sum += LINE_WEIGHT;
  return sum;
}

/** As much of the end of some output as weighs `room`. */
function ending(event: Shown & { kind: 'output' }, room: number): Shown {
  let start = event.text.length;
  for (let left = room; start > 0 && left > 0; start--) {
    left -= event.text[start - 1] === '\n' ? 1 + LINE_WEIGHT : 1;
  }
  return { ...event, text: event.text.slice(start) };
}

/** An answer cut to about `limit`. A view that long is not drawn. */
function shortened(event: Shown, limit: number): Shown {
  if (event.kind === 'output' || weight(event) <= limit + VIEW_WEIGHT) return event;
  let room = limit;
  const runs = event.runs.flatMap((run) => {
    if (room <= 0) return [];
    const text = run.text.slice(0, room);
    room -= textWeight(text) + ELEMENT_WEIGHT;
    return [{ ...run, text }];
  });
  runs.push({ text: '\n… the rest of this answer is too long to show\n', classes: 'faint' });
  return { ...event, runs, view: undefined };
}
