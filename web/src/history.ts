// What was entered at the prompt, in any tab.

import type { Store, Trouble } from './storage';

const GROUP = 'history:';
/** Storage is small, and the files need it more. */
const MOST_ENTRIES = 1000;
const MOST_CHARACTERS = 500_000;

export class History {
  /** By key, which starts with the time. */
  private readonly entries = new Map<string, string>();
  private lastTime = 0;

  constructor(
    private readonly store: Store,
    private readonly complain: (trouble: Trouble) => void,
  ) {
    const load = (name: string): void => {
      const entry = store.read(GROUP + name);
      if (entry === null) this.entries.delete(name);
      else this.entries.set(name, entry);
    };
    store.names(GROUP).forEach(load);
    store.watch(GROUP, load);
  }

  /** Oldest first. */
  all(): string[] {
    return [...this.entries.values()];
  }

  add(entry: string): void {
    if (entry === this.all().at(-1)) return;
    this.lastTime = Math.max(Date.now(), this.lastTime + 1);
    const name = `${this.lastTime}-${Math.random().toString(36).slice(2, 8)}`;
    this.entries.set(name, entry);
    // One huge paste is not worth all the rest of the history.
    if (entry.length > MOST_CHARACTERS / 5) return;
    this.prune();
    const trouble = this.store.write(GROUP + name, entry);
    if (trouble) this.complain(trouble);
  }

  private prune(): void {
    let characters = 0;
    for (const [index, [name, entry]] of [...this.entries].reverse().entries()) {
      characters += Math.min(entry.length, MOST_CHARACTERS / 5);
      if (index >= MOST_ENTRIES || characters > MOST_CHARACTERS) {
        this.entries.delete(name);
        this.store.write(GROUP + name, null);
      }
    }
  }
}

/** A walk through the earlier entries that start with what was typed. */
export class Recall {
  private readonly entries: string[];
  private index = 0;

  constructor(history: History, typed: string) {
    const fitting = history.all().filter((entry) => entry.startsWith(typed));
    this.entries = [...new Set([typed, ...fitting.reverse()])];
  }

  get shown(): string {
    return this.entries[this.index] ?? '';
  }

  step(direction: 'older' | 'newer'): string {
    const index = this.index + (direction === 'older' ? 1 : -1);
    if (index >= 0 && index < this.entries.length) this.index = index;
    return this.shown;
  }
}
