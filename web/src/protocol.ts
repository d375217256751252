// The messages between the page and its engine. The other side is `src/frontend/browser/`.

import type { View } from './pictures/view';

/** Where the engine has the page's files. */
export const HOME = '/files';

/** What the engine can be asked, and what each request gives back. */
interface Requests {
  /** The message's body is the file. */
  write: { fields: { path: string }; result: null };
  remove: { fields: { path: string }; result: null };
  /** Starts the toplevel behind the prompt, with these flags. */
  start: { fields: CommandLine; result: Conclusion };
  enter: { fields: { text: string; columns: number }; result: Conclusion };
  complete: { fields: { text: string }; result: Completions };
  describe: { fields: { text: string; names: string[] }; result: (Description | null)[] };
  /** Obeys a command line that needs no prompt, with answers as events. */
  command: { fields: CommandLine; result: Conclusion };
  /** Obeys a command line exactly as the binary does: all that it says is output. */
  process: { fields: { arguments: string[] }; result: Conclusion };
}

export type RequestKind = keyof Requests;
export type Request<Kind extends RequestKind = RequestKind> = {
  [Each in RequestKind]: { kind: Each } & Requests[Each]['fields'];
}[Kind];
export type Result<Kind extends RequestKind> = Requests[Kind]['result'];

interface CommandLine {
  arguments: string[];
  /** The page's folder in which it starts. */
  folder: string;
  columns: number;
}

export interface Conclusion {
  /** Present once the toplevel or the command has ended. */
  status?: number;
  calculus?: string | null;
  /** The current folder, or null if that is outside the page’s files. */
  folder?: string | null;
}

export interface Completions {
  /** What is typed of the name. */
  prefix: string;
  names: { text: string; sort: 'keyword' | 'module' | 'name' | 'other' }[];
}

export interface Description {
  signature: string;
  summary: string | null;
}

/** A stretch of an answer, and the CSS classes that give its look. */
export interface Run {
  text: string;
  classes: string;
}

/** Lines count from 1, and columns from 0. */
export interface Position {
  line: number;
  column: number;
}

export interface Place {
  /** Null for the entry that is being answered. */
  path: string | null;
  from: Position;
  to: Position;
  /** What the engine read there. */
  text: string;
}

export interface Problem {
  severity: 'error' | 'warning';
  message: string;
  place: Place | null;
}

export interface Fix {
  place: Place;
  replacement: string;
  /** The whole phrase with the fix made, if the place is in the entry. */
  phrase: string | null;
}

export interface Answer {
  kind: 'answer';
  runs: Run[];
  /** What to draw in place of `runs`. */
  view?: View;
  problem?: Problem;
  fix?: Fix;
}

export interface Output {
  kind: 'output';
  stream: 'output' | 'errors';
  text: string;
}

export type Shown = Answer | Output;

export type EngineEvent =
  | Shown
  /** The latest part of a flood of output. It takes the place of the last such event. */
  | { kind: 'tail'; omitted: number; events: Shown[] }
  | { kind: 'written'; path: string; contents: Uint8Array }
  | { kind: 'removed'; path: string }
  | { kind: 'help' }
  /** A directive was about the terminal's look or keys. */
  | { kind: 'terminalOnly' }
  | { kind: 'wantsInput' }
  /** The browser gives the worker no way to wait for a line. */
  | { kind: 'cannotWait' }
  | { kind: 'panicked'; message: string }
  /** The engine can't be used any more. */
  | { kind: 'crashed'; message: string }
  | { kind: 'done'; result: unknown };

/** What the page can tell the engine in the middle of the request with this number. */
export type Signal = { request: number } & (
  | { kind: 'stop' }
  /** An empty text ends the input. */
  | { kind: 'input'; text: string }
);

export type ToWorker =
  | { kind: 'load'; module: WebAssembly.Module; mailbox: string }
  | { kind: 'request'; number: number; request: Request; body?: Uint8Array }
  | Signal;

/** Whether WebAssembly can wait for a promise. If not, signals go through the service worker. */
export const canSuspend: boolean = 'Suspending' in WebAssembly;

/** The folder whose addresses the service worker answers itself, with signals. */
export const MAILBOXES = 'mailbox/';
