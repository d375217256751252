// What the page keeps in the browser. `docs/web.md` gives the format.
//
// It is `localStorage` because a write there is done when it returns: closing the tab straight
// after a keystroke loses nothing. Each file and each entry of the history has a key of its own,
// so two tabs collide only over the same file.

const PREFIX = 'mutop:';
const VERSION = 1;

export type Trouble = 'refused' | 'full' | 'newer';

export class Store {
  readonly isFirstVisit: boolean;
  /** Why nothing can be stored, if that is known from the start. */
  readonly trouble: Trouble | undefined;
  private readonly area: Storage | undefined;

  constructor() {
    let version: string | null = null;
    try {
      version = localStorage.getItem(`${PREFIX}version`);
      if (Number(version) > VERSION) this.trouble = 'newer';
      else this.area = localStorage;
    } catch {
      this.trouble = 'refused';
    }
    this.isFirstVisit = version === null;
    if (this.isFirstVisit) this.trouble ??= this.write('version', String(VERSION));
  }

  read(key: string): string | null {
    return this.area?.getItem(PREFIX + key) ?? null;
  }

  /** Null removes the key. If this fails, the old value stays. */
  write(key: string, value: string | null): Trouble | undefined {
    if (!this.area) return this.trouble;
    try {
      if (value === null) this.area.removeItem(PREFIX + key);
      else this.area.setItem(PREFIX + key, value);
      return undefined;
    } catch (error) {
      return error instanceof Error && error.name === 'QuotaExceededError' ? 'full' : 'refused';
    }
  }

  /** What follows `group` in each key that starts with it, in order. */
  names(group: string): string[] {
    const keys = Object.keys(this.area ?? {}).filter((key) => key.startsWith(PREFIX + group));
    return keys.map((key) => key.slice(PREFIX.length + group.length)).sort();
  }

  /** Calls `listener` with the name of each key in `group` that another tab changes. */
  watch(group: string, listener: (name: string) => void): void {
    addEventListener('storage', ({ storageArea, key }) => {
      if (storageArea === this.area && key?.startsWith(PREFIX + group)) {
        listener(key.slice(PREFIX.length + group.length));
      }
    });
  }
}

/** What one tab remembers across a reload. It is only a convenience, so failure is silent. */
export const tabMemory = {
  read(key: 'draft' | 'file'): string | null {
    try {
      return sessionStorage.getItem(PREFIX + key);
    } catch {
      return null;
    }
  },
  write(key: 'draft' | 'file', value: string): void {
    try {
      sessionStorage.setItem(PREFIX + key, value);
    } catch {
      // The page has said that storage fails, if it does.
    }
  },
};
