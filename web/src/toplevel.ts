// The toplevel behind the prompt, and the commands that run beside it, one thing at a time.

import type { Activity } from './activity';
import { toContents } from './contents';
import { button, element, part } from './dom';
import type { Names } from './editing';
import { Crash, Engine } from './engine';
import type { Files } from './files';
import type { Exchange, Log } from './log';
import type {
  Answer,
  Completions,
  Conclusion,
  Description,
  EngineEvent,
  Request,
} from './protocol';
import { HOME } from './protocol';

export interface Observer {
  answered(answer: Answer): void;
  helpAsked(): void;
}

type Job = Request<'start' | 'enter' | 'command'>;

export class Toplevel implements Names {
  /** The calculus in use, if it isn't OCaml. */
  calculus: string | undefined;
  /** The folder of the dune project that the toplevel has open. */
  project: string | undefined;
  private engine: Engine | undefined;
  /** The engine of what is running, which is another for a command. */
  private busy: Engine | undefined;
  private queue: Promise<void> = Promise.resolve();
  private jobs = 0;
  private restarts = 0;
  private folder: string | null = '';
  /** What this toplevel has been given, to offer again if it is lost. */
  private entries: string[] = [];

  constructor(
    private readonly files: Files,
    private readonly log: Log,
    private readonly activity: Activity,
    private readonly observer: Observer,
  ) {}

  /** The first start, which runs no start-up file and no project: nobody has asked for anything to run yet. */
  start(): Promise<void> {
    return this.schedule(async () => void (await this.ready()));
  }

  /** Ends whatever is running or waiting to, and starts afresh, as `mutop` would in that folder. */
  restart(project: string | undefined): Promise<void> {
    const [engine, busy] = [this.engine, this.busy];
    this.engine = this.busy = undefined;
    for (const each of [engine, busy]) each?.end('the toplevel was restarted');
    this.project = project;
    this.folder = project ?? '';
    this.restarts++;
    return this.start();
  }

  /** How a phrase names the page's file at `path`, from the current folder. */
  nameFor(path: string): string {
    if (this.folder === '') return path;
    const isInside = this.folder !== null && path.startsWith(`${this.folder}/`);
    return isInside ? path.slice(`${this.folder}/`.length) : `${HOME}/${path}`;
  }

  enter(text: string): Promise<void> {
    const [exchange, restarts] = [this.log.begin(text), this.restarts];
    return this.schedule(async () => {
      const engine = restarts === this.restarts ? await this.ready() : undefined;
      if (!engine) return exchange.say('This was not run.');
      try {
        const job: Job = { kind: 'enter', text, columns: this.log.columns };
        this.conclude(await this.run(engine, job, exchange), exchange);
        if (this.engine === engine) this.entries.push(text);
      } catch (error) {
        if (this.engine !== engine) return;
        this.mourn(error, exchange);
      }
      await this.ready();
    });
  }

  /** Obeys a command line in an engine of its own, which leaves the bindings alone. */
  command(folder: string, flag: string, success: string): Promise<void> {
    const exchange = this.log.begin(`mutop ${flag}`, '$');
    return this.schedule(async () => {
      const engine = new Engine(this.files.all);
      try {
        const job: Job = { kind: 'command', arguments: [flag], folder, columns: this.log.columns };
        const { status } = await this.run(engine, job, exchange);
        exchange.say(status === 0 ? success : `That failed, with the status ${status}.`);
      } catch (error) {
        exchange.say(`That was ended: ${reasonOf(error)}.`);
      }
      engine.end('finished');
    });
  }

  async complete(text: string): Promise<Completions | undefined> {
    return this.idleEngine()
      ?.request({ kind: 'complete', text })
      .catch(() => undefined);
  }

  async describe(text: string, names: string[]): Promise<(Description | null)[] | undefined> {
    return this.idleEngine()
      ?.request({ kind: 'describe', text, names })
      .catch(() => undefined);
  }

  private idleEngine(): Engine | undefined {
    return this.jobs === 0 ? this.engine : undefined;
  }

  private schedule(job: () => Promise<void>): Promise<void> {
    const countJobs = (change: number): void => {
      this.jobs += change;
      part('log').setAttribute('aria-busy', String(this.jobs > 0));
    };
    countJobs(1);
    this.queue = this.queue
      .then(job)
      .catch(reportError)
      .finally(() => countJobs(-1));
    return this.queue;
  }

  /** The engine, which is started if there is none. Gives nothing if that fails. */
  private async ready(): Promise<Engine | undefined> {
    if (this.engine) return this.engine;
    const [engine, exchange] = [new Engine(this.files.all), this.log.begin('')];
    const words = this.restarts === 0 ? ['-noinit', '-no-project'] : [];
    const folder = this.project ?? '';
    this.engine = engine;
    this.entries = [];
    try {
      const job: Job = { kind: 'start', arguments: words, folder, columns: this.log.columns };
      this.conclude(await this.run(engine, job, exchange), exchange);
    } catch (error) {
      if (this.engine !== engine) return undefined;
      this.engine = undefined;
      engine.end('failed');
      exchange.say(`mutop could not start: ${reasonOf(error)}. Your files are safe.`);
    }
    return this.engine;
  }

  private async run(engine: Engine, job: Job, exchange: Exchange): Promise<Conclusion> {
    this.busy = engine;
    const work = engine.request<Job['kind']>(job, (event) => this.take(event, exchange));
    try {
      return await this.activity.during(engine, exchange, work);
    } finally {
      exchange.drawTail();
      this.busy = undefined;
    }
  }

  private conclude({ status, calculus, folder }: Conclusion, exchange: Exchange): void {
    this.calculus = calculus ?? undefined;
    this.folder = folder ?? null;
    part('language').textContent = calculus
      ? `calculus ${calculus}`
      : this.project === undefined
        ? 'OCaml 5.3'
        : `project ${this.project}`;
    if (status === undefined) return;
    exchange.say(`The toplevel has ended, with the status ${status}. A new one takes its place.`);
    this.engine?.end('exited');
    this.engine = undefined;
  }

  /** Explains the loss of the engine, and offers to bring its bindings back. */
  private mourn(error: unknown, exchange: Exchange): void {
    const entries = this.entries;
    const replay = button(
      'Run the earlier entries again',
      () => {
        replay.disabled = true;
        for (const entry of entries) void this.enter(entry);
      },
      { class: 'small' },
    );
    exchange.say(
      'mutop had to restart, and has lost its bindings. Your files and your history are safe.',
      element('p', { class: 'faint' }, `The reason: ${reasonOf(error)}.`),
      ...(entries.length > 0 ? [replay] : []),
    );
    this.engine?.end('crashed');
    this.engine = undefined;
  }

  private take(event: EngineEvent, exchange: Exchange): void {
    switch (event.kind) {
      case 'answer':
        exchange.show(event);
        this.observer.answered(event);
        break;
      case 'output':
        exchange.show(event);
        break;
      case 'tail':
        exchange.showTail(event.omitted, event.events);
        break;
      case 'written':
        this.files.write(event.path, toContents(event.contents));
        break;
      case 'removed':
        this.files.remove(event.path);
        break;
      case 'wantsInput':
        this.activity.askForLine();
        break;
      case 'cannotWait':
        exchange.say(
          'This browser gives a program no way to wait for input, so the input is empty.',
        );
        break;
      case 'help':
        this.observer.helpAsked();
        break;
      case 'terminalOnly':
        exchange.say('That directive changes only the prompt at a terminal.');
        break;
    }
  }
}

function reasonOf(error: unknown): string {
  if (!(error instanceof Crash)) throw error;
  return /call stack|too much recursion/i.test(error.message)
    ? 'something is nested more deeply than this browser can follow'
    : error.message;
}
