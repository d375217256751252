// The user's files: in memory, in storage, and the same in every tab.
//
// Each stored file has a revision, which a tab raises by one when it saves. A tab that meets a
// revision which doesn't follow from its own keeps both texts, one of them under a new name.

import { areEqual, type Contents, flawOfPath, folderOf, pack, unpack } from './contents';
import type { Store, Trouble } from './storage';

const GROUP = 'file:';

interface Stored {
  contents: Contents;
  revision: number;
}

export interface FileListener {
  /** The file was written, made or removed. */
  changed?(path: string): void;
  /** Some files are only in this tab, or none are any more. */
  unsaved?(paths: string[], trouble: Trouble | undefined): void;
  /** Two tabs changed `path` at once, and one's text is now in `copy`. */
  collided?(path: string, copy: string): void;
}

export class Files {
  private readonly contents = new Map<string, Contents>();
  /** What this tab last read or wrote in storage. */
  private readonly revisions = new Map<string, number>();
  private readonly unsaved = new Set<string>();
  private readonly listeners: FileListener[] = [];

  constructor(private readonly store: Store) {
    for (const path of store.names(GROUP)) this.adopt(path);
    store.watch(GROUP, (path) => this.adopt(path));
    addEventListener('beforeunload', (event) => {
      if (this.unsaved.size > 0) event.preventDefault();
    });
  }

  get all(): ReadonlyMap<string, Contents> {
    return this.contents;
  }

  listen(listener: FileListener): void {
    this.listeners.push(listener);
  }

  write(path: string, contents: Contents): void {
    if (areEqual(this.contents.get(path), contents)) return;
    this.contents.set(path, contents);
    this.save(path);
    this.announce(path);
  }

  remove(path: string): void {
    this.contents.delete(path);
    this.revisions.delete(path);
    const wasUnsaved = this.unsaved.delete(path);
    this.store.write(GROUP + path, null);
    if (wasUnsaved) this.tellUnsaved(undefined);
    // There may be room for these now.
    for (const other of [...this.unsaved]) this.save(other);
    this.announce(path);
  }

  /** The old name stays in storage until the new one is there, unless there is no room for both. */
  rename(path: string, newPath: string): void {
    this.write(newPath, this.contents.get(path) ?? '');
    this.remove(path);
  }

  /** The files that can't stay if there is to be one at `path`. */
  inTheWayOf(path: string): string[] {
    const clashes = (other: string): boolean =>
      other === path || other.startsWith(`${path}/`) || path.startsWith(`${other}/`);
    return [...this.contents.keys()].filter(clashes);
  }

  /** Why a new file can't have this path, if it can't. */
  flawOfNew(path: string): string | undefined {
    const [other] = this.inTheWayOf(path);
    return flawOfPath(path) ?? (other === undefined ? undefined : `${other} exists already.`);
  }

  /** `a_mine.ml` for `a.ml`, with a number if that is taken. */
  freeName(path: string, mark: string): string {
    const [, stem, extension] = /^(.*?[^/])(\.[^./]*)?$/s.exec(path) ?? [];
    for (let count = 1; ; count++) {
      const name = `${stem}_${mark}${count > 1 ? count : ''}${extension ?? ''}`;
      if (this.inTheWayOf(name).length === 0) return name;
    }
  }

  /** The folder of the dune project that holds `path`. The top folder is the empty string. */
  projectOf(path: string): string | undefined {
    let root: string | undefined;
    for (let folder = path; folder !== ''; ) {
      folder = folderOf(folder);
      if (this.contents.has(folder ? `${folder}/dune-project` : 'dune-project')) root = folder;
    }
    return root;
  }

  private save(path: string): void {
    const [contents, stored] = [this.contents.get(path) ?? '', this.read(path)];
    const revision = (stored?.revision ?? 0) + 1;
    const isForeign = stored && stored.revision !== this.revisions.get(path);
    const trouble = this.store.write(GROUP + path, JSON.stringify({ revision, ...pack(contents) }));
    if (trouble) {
      this.unsaved.add(path);
      this.tellUnsaved(trouble);
      return;
    }
    this.revisions.set(path, revision);
    if (this.unsaved.delete(path)) this.tellUnsaved(undefined);
    if (isForeign && !areEqual(stored.contents, contents)) this.keepCopy(path, stored.contents);
  }

  /** Takes over what another tab, or an earlier visit, has stored. */
  private adopt(path: string): void {
    const [own, stored] = [this.contents.get(path), this.read(path)];
    const isUnsaved = this.unsaved.has(path);
    if (!stored && isUnsaved) return;
    const isRival = stored && (isUnsaved || stored.revision <= (this.revisions.get(path) ?? 0));
    if (stored) {
      this.contents.set(path, stored.contents);
      this.revisions.set(path, stored.revision);
    } else {
      this.contents.delete(path);
      this.revisions.delete(path);
    }
    if (this.unsaved.delete(path)) this.tellUnsaved(undefined);
    if (areEqual(own, stored?.contents)) return;
    if (isRival && own !== undefined) this.keepCopy(path, own);
    this.announce(path);
  }

  /** A value that can't be read is shown as it is, so that nothing in it is lost. */
  private read(path: string): Stored | undefined {
    const value = this.store.read(GROUP + path);
    if (value === null) return undefined;
    try {
      const parsed = JSON.parse(value) as { revision?: unknown; text?: unknown };
      return { contents: unpack(parsed), revision: Number(parsed.revision) || 0 };
    } catch {
      return { contents: value, revision: 0 };
    }
  }

  private keepCopy(path: string, contents: Contents): void {
    const copy = this.freeName(path, 'copy');
    this.write(copy, contents);
    for (const listener of this.listeners) listener.collided?.(path, copy);
  }

  private announce(path: string): void {
    for (const listener of this.listeners) listener.changed?.(path);
  }

  private tellUnsaved(trouble: Trouble | undefined): void {
    for (const listener of this.listeners) listener.unsaved?.([...this.unsaved], trouble);
  }
}
