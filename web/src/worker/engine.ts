// The worker: it runs the engine, and is all that the engine can reach.
//
// Its functions are declared in `src/control/browser.rs`, `src/system/browser/` and
// `src/frontend/browser/worker.rs`, which say what each must do.

import { canSuspend, type EngineEvent, type Request, type ToWorker } from '../protocol';
import { Inbox } from './inbox';
import { Outbox } from './outbox';

interface Exports {
  memory: WebAssembly.Memory;
  serve(headerLength: number, bodyLength: number): void;
  resume(work: number): void;
}

const MILLISECONDS_BETWEEN_TURNS = 30;
/** A service worker that holds a request for much longer may be stopped. */
const LONGEST_WAIT = 10_000;

/** Thrown to leave a call stack. Any other exception means that the engine is broken. */
const LEAVING = Symbol('leaving a stack');

/** As `News` in the engine. */
const NEWS = { none: 0, stop: 1, alarm: 2 };

const inbox = new Inbox();
const outbox = new Outbox();
const decoders = { output: new TextDecoder(), errors: new TextDecoder() };
let engine: Exports;
let loading: Promise<void>;
let parts: Uint8Array[] = [];
let lastTurn = 0;
let idleSince = 0;
let idleTime = 0;
let alarm = Number.POSITIVE_INFINITY;

function now(): number {
  return performance.timeOrigin + performance.now();
}

/** Addresses arrive as signed numbers. */
function bytes(address: number, length: number): Uint8Array {
  return new Uint8Array(engine.memory.buffer, address >>> 0, length >>> 0);
}

function onNewStack(work: number): void | Promise<void> {
  const forgiveLeaving = (thrown: unknown): void => {
    if (thrown !== LEAVING) throw thrown;
  };
  if (canSuspend) {
    // Only once the old stack is suspended, or this function's own frames would pile up.
    const resume = () => WebAssembly.promising(engine.resume)(work);
    return Promise.resolve().then(resume).catch(forgiveLeaving);
  }
  try {
    engine.resume(work);
  } catch (thrown) {
    forgiveLeaving(thrown);
  }
}

/** Waits until `poll` gives a number, which it is asked for after each signal and at `deadline`. */
function waitFor(poll: () => number | undefined, deadline: number): number | Promise<number> {
  const attempt = (): number | undefined | Promise<number | undefined> => {
    const start = now();
    return inbox.receive(Math.max(0, Math.min(deadline - start, LONGEST_WAIT)), () => {
      idleTime += now() - start;
      return poll();
    });
  };
  const suspended = async (): Promise<number> => {
    for (;;) {
      const result = await attempt();
      if (result !== undefined) return result;
    }
  };
  outbox.flush();
  if (canSuspend) return suspended();
  for (;;) {
    const result = attempt();
    if (typeof result === 'number') return result;
  }
}

function readInput(address: number, length: number): number | Promise<number> {
  const poll = (): number | undefined => {
    if (inbox.takeStop()) return -1;
    const input = inbox.takeInput(length);
    if (input) bytes(address, length).set(input);
    if (input || inbox.canWait) return input?.length;
    outbox.add({ kind: 'cannotWait' });
    return 0;
  };
  if (inbox.hasNews) return poll() ?? 0;
  outbox.settle();
  outbox.add({ kind: 'wantsInput' });
  return waitFor(poll, Number.POSITIVE_INFINITY);
}

function takeNews(): number {
  if (inbox.takeStop()) return NEWS.stop;
  if (now() < alarm) return NEWS.none;
  alarm = Number.POSITIVE_INFINITY;
  return NEWS.alarm;
}

function takeTurn(): number | Promise<number> {
  outbox.flush();
  return inbox.receive(0, () => {
    lastTurn = performance.now();
    return takeNews();
  });
}

function sleep(milliseconds: number): number | Promise<number> {
  const end = now() + milliseconds;
  const poll = (): number | undefined => {
    const news = takeNews();
    return news === NEWS.none && now() < end ? undefined : news;
  };
  return poll() ?? waitFor(poll, Math.min(end, alarm));
}

function sendEvent(header: number, headerLength: number, body: number, bodyLength: number): void {
  const event = JSON.parse(new TextDecoder().decode(bytes(header, headerLength))) as EngineEvent;
  if (event.kind === 'written') event.contents = bytes(body, bodyLength).slice();
  if (event.kind === 'done') outbox.settle();
  if (event.kind === 'answer') outbox.show(event);
  else outbox.add(event);
}

function imports(): WebAssembly.ModuleImports {
  const waiting = (call: (...parameters: never[]) => unknown): WebAssembly.ImportValue =>
    canSuspend ? new WebAssembly.Suspending(call) : call;
  return {
    on_new_stack: waiting(onNewStack),
    leave_stack: (): never => {
      throw LEAVING;
    },
    is_turn_due: (): boolean => performance.now() - lastTurn > MILLISECONDS_BETWEEN_TURNS,
    take_turn: waiting(takeTurn),
    sleep_for: waiting(sleep),
    set_alarm: (time: number): void => {
      alarm = time;
    },
    minutes_east: (time: number): number => -new Date(time).getTimezoneOffset(),
    milliseconds_now: now,
    milliseconds_busy: (): number => performance.now() - idleTime,
    random_bits: (): number => crypto.getRandomValues(new Uint32Array(1))[0] ?? 0,
    take_request: (...addresses: number[]): void => {
      for (const [index, part] of parts.entries())
        bytes(addresses[index] ?? 0, part.length).set(part);
    },
    send_event: sendEvent,
    read_input: waiting(readInput),
    write_output: (descriptor: number, address: number, length: number): void => {
      const stream = descriptor === 1 ? 'output' : 'errors';
      const text = decoders[stream].decode(bytes(address, length), { stream: true });
      outbox.show({ kind: 'output', stream, text });
    },
  };
}

async function load(module: WebAssembly.Module): Promise<void> {
  const instance = await WebAssembly.instantiate(module, { worker: imports() });
  engine = instance.exports as unknown as Exports;
}

async function serve(request: Request, body: Uint8Array = new Uint8Array()): Promise<void> {
  try {
    await loading;
    const header = new TextEncoder().encode(JSON.stringify(request, wellFormed));
    parts = [header, body];
    if (request.kind === 'process') outbox.keepEverything();
    lastTurn = performance.now();
    idleTime += lastTurn - idleSince;
    const call = canSuspend ? WebAssembly.promising(engine.serve) : engine.serve;
    await call(header.length, body.length);
  } catch (thrown) {
    outbox.settle();
    outbox.add({ kind: 'crashed', message: String(thrown) });
  }
  idleSince = performance.now();
  outbox.flush();
}

/** Half of a surrogate pair is no character, and the engine's JSON reader would refuse it. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '\ufffd') : value;
}

addEventListener('message', ({ data: message }: MessageEvent<ToWorker>) => {
  if (message.kind === 'load') {
    inbox.mailbox = message.mailbox;
    loading = load(message.module);
  } else if (message.kind === 'request') {
    inbox.begin(message.number);
    void serve(message.request, message.body);
  } else {
    inbox.deliver(message);
  }
});
