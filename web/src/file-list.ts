// The list of files beside the editor.

import { folderOf, nameOf } from './contents';
import { button, element, part } from './dom';
import type { Files } from './files';

export class FileList {
  private readonly closed = new Set<string>();
  private current: string | undefined;
  /** The paths that are drawn, which a keystroke in the editor doesn't change. */
  private drawn = new Set<string>();
  private isDue = false;

  constructor(
    private readonly files: Files,
    private readonly open: (path: string) => void,
  ) {
    files.listen({
      changed: (path) => this.drawn.has(path) !== files.all.has(path) && this.drawSoon(),
    });
  }

  select(path: string | undefined): void {
    this.current = path;
    for (let folder = folderOf(path ?? ''); folder; folder = folderOf(folder))
      this.closed.delete(folder);
    this.drawSoon();
  }

  /** Once for a whole folder of changes. */
  private drawSoon(): void {
    if (this.isDue) return;
    this.isDue = true;
    queueMicrotask(() => {
      this.isDue = false;
      this.drawn = new Set(this.files.all.keys());
      part('files').replaceChildren(this.drawFolder('', [...this.drawn].sort()));
    });
  }

  /** `prefix` is empty or ends with a slash, and all of `paths` start with it. */
  private drawFolder(prefix: string, paths: string[]): HTMLElement {
    const [folders, list] = [new Map<string, string[]>(), element('ul')];
    for (const path of paths) {
      const end = path.indexOf('/', prefix.length);
      const folder = path.slice(0, end);
      if (end >= 0) folders.set(folder, [...(folders.get(folder) ?? []), path]);
    }
    for (const [folder, inside] of folders) {
      const summary = element('summary', { title: folder }, nameOf(folder));
      const details = element('details', {}, summary, this.drawFolder(`${folder}/`, inside));
      details.open = !this.closed.has(folder);
      details.addEventListener('toggle', () => {
        if (details.open) this.closed.delete(folder);
        else this.closed.add(folder);
      });
      list.append(element('li', {}, details));
    }
    for (const path of paths.filter((each) => !each.includes('/', prefix.length))) {
      const attributes = { title: path, 'aria-current': String(path === this.current) };
      list.append(
        element(
          'li',
          {},
          button(nameOf(path), () => this.open(path), attributes),
        ),
      );
    }
    return list;
  }
}
