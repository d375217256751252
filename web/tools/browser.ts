// Chromium, for the tests and the benchmark, and the engine in it without the page around it.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import type { EngineEvent, ToWorker } from '../src/protocol';

/** Starts the browser that `CHROMIUM` names, or else the one on `PATH`. */
export function launch(): Promise<Browser> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Install Chromium, or give its path in CHROMIUM.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

export interface Process {
  arguments: string[];
  files?: Record<string, string>;
  input?: string;
}

export interface Finished {
  output: string;
  errors: string;
  /** The reason, if the engine crashed. */
  status: number | string;
  /** From the start of the worker. */
  seconds: number;
}

/** Runs a command line in a new engine, as the binary would run it. `page` is at the site. */
export function runProcess(page: Page, process: Process): Promise<Finished> {
  return page.evaluate(async ({ arguments: words, files = {}, input = '' }) => {
    const kept = globalThis as { compiled?: Promise<WebAssembly.Module> };
    kept.compiled ??= WebAssembly.compileStreaming(fetch('mutop.wasm'));
    const [module, start, worker] = [
      await kept.compiled,
      performance.now(),
      new Worker('engine.js'),
    ];
    const post = (message: ToWorker): void => worker.postMessage(message);
    const [streams, unread] = [{ output: '', errors: '' }, [input]];
    const request = (message: Omit<ToWorker & { kind: 'request' }, 'kind' | 'number'>) =>
      new Promise<number | string>((resolve) => {
        worker.onmessage = ({ data }: MessageEvent<EngineEvent[]>) => {
          for (const event of data) {
            if (event.kind === 'output') streams[event.stream] += event.text;
            if (event.kind === 'wantsInput')
              post({ kind: 'input', request: 0, text: unread.pop() ?? '' });
            if (event.kind === 'panicked' || event.kind === 'crashed') resolve(event.message);
            if (event.kind === 'done')
              resolve((event.result as { status: number } | null)?.status ?? 0);
          }
        };
        post({ kind: 'request', number: 0, ...message });
      });
    post({ kind: 'load', module, mailbox: '' });
    for (const [path, text] of Object.entries(files)) {
      await request({ request: { kind: 'write', path }, body: new TextEncoder().encode(text) });
    }
    const status = await request({ request: { kind: 'process', arguments: words } });
    worker.terminate();
    return { ...streams, status, seconds: (performance.now() - start) / 1000 };
  }, process);
}
