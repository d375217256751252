// One engine in one worker, as the page sees it.

import { type Contents, toBytes, toContents } from './contents';
import {
  canSuspend,
  type EngineEvent,
  MAILBOXES,
  type Request,
  type RequestKind,
  type Result,
  type Signal,
  type ToWorker,
} from './protocol';

export type Listener = (event: EngineEvent) => void;

/** Why a request has no result. The engine takes no more of them. */
export class Crash extends Error {}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiled once for all engines, so that a restart costs milliseconds. */
function compile(): Promise<WebAssembly.Module> {
  compiled ??= fetch('mutop.wasm').then(async (response) => {
    if (!response.ok) throw new Error(`mutop.wasm: ${response.status} ${response.statusText}`);
    // Streaming insists on a type that not every host knows.
    return response.headers.get('Content-Type') === 'application/wasm'
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());
  });
  compiled.catch(() => {
    compiled = undefined;
  });
  return compiled;
}

export class Engine {
  private readonly worker = new Worker('engine.js');
  private readonly mailbox = MAILBOXES + Math.random().toString(36).slice(2);
  /** The files as the engine has them. */
  private readonly shared = new Map<string, Contents>();
  /** Settles when every request so far has. */
  private queue: Promise<unknown>;
  private requests = 0;
  private listener: Listener = () => {};
  private crash: Crash | undefined;

  /** Before each request, the engine's files are made the same as `files`. */
  constructor(private readonly files: ReadonlyMap<string, Contents>) {
    this.worker.onmessage = ({ data }: MessageEvent<EngineEvent[]>) => {
      for (const event of data) this.listener(event);
    };
    this.worker.onerror = (event) => this.end(event.message || 'its worker could not be loaded');
    this.queue = compile().then(
      (module) => this.post({ kind: 'load', module, mailbox: this.mailbox }),
      (error: unknown) => this.end(String(error)),
    );
  }

  /** Requests are answered in turn. Fails with a `Crash`. */
  request<Kind extends RequestKind>(
    request: Request<Kind> & { kind: Kind },
    listener: Listener = () => {},
  ): Promise<Result<Kind>> {
    const result = this.queue.then(async () => {
      await this.shareFiles();
      return (await this.send(request as Request, listener)) as Result<Kind>;
    });
    this.queue = result.catch(() => {});
    return result;
  }

  stop(): void {
    this.signal({ kind: 'stop', request: this.requests });
  }

  /** An empty text ends the input. */
  input(text: string): void {
    this.signal({ kind: 'input', request: this.requests, text });
  }

  /** Ends the worker, whatever it is doing. */
  end(reason: string): void {
    this.worker.terminate();
    this.crash ??= new Crash(reason);
    this.listener({ kind: 'crashed', message: reason });
  }

  private async shareFiles(): Promise<void> {
    for (const path of this.shared.keys()) {
      if (!this.files.has(path)) await this.send({ kind: 'remove', path });
      if (!this.files.has(path)) this.shared.delete(path);
    }
    for (const [path, contents] of this.files) {
      if (this.shared.get(path) === contents) continue;
      await this.send({ kind: 'write', path }, undefined, toBytes(contents));
      this.shared.set(path, contents);
    }
  }

  private send(request: Request, listener?: Listener, body?: Uint8Array): Promise<unknown> {
    if (this.crash) return Promise.reject(this.crash);
    return new Promise((resolve, reject) => {
      this.listener = (event) => {
        if (event.kind === 'written') this.shared.set(event.path, toContents(event.contents));
        if (event.kind === 'removed') this.shared.delete(event.path);
        if (event.kind === 'panicked' || event.kind === 'crashed') {
          this.crash ??= new Crash(event.message);
          reject(this.crash);
        } else if (event.kind === 'done') {
          resolve(event.result);
        } else {
          listener?.(event);
        }
      };
      this.post({ kind: 'request', number: ++this.requests, request, body });
    });
  }

  private signal(signal: Signal): void {
    if (canSuspend) {
      this.post(signal);
    } else if (navigator.serviceWorker?.controller) {
      void fetch(this.mailbox, { method: 'POST', body: JSON.stringify(signal) });
    }
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }
}
