// The left of the page: the files, the editor, and the buttons that act on them.

import { Checker } from './checker';
import { folderOf, nameOf } from './contents';
import { ask, askPath, notify, withdraw } from './dialogs';
import { button, onClick, part } from './dom';
import type { Names } from './editing';
import { Editor } from './editor';
import { FileList } from './file-list';
import type { Files } from './files';
import { showPane } from './layout';
import { listed, openDelivery } from './sharing';
import type { Trouble } from './storage';
import { Delivery, download, downloadAll } from './transfer';

const TROUBLES: Record<Trouble, string> = {
  full: 'This browser’s storage for mutop is full',
  refused: 'This browser refuses to store anything for mutop',
  newer: 'A newer mutop has stored your files here, and this one leaves them alone',
};

export class Workspace {
  readonly editor: Editor;
  private readonly list: FileList;
  private readonly checker: Checker;

  constructor(
    private readonly files: Files,
    names: Names,
    run: () => void,
  ) {
    this.editor = new Editor(files, names, { opened: () => this.opened(), run });
    this.list = new FileList(files, (path) => this.edit(path));
    this.checker = new Checker(files, this.editor);
    files.listen({
      changed: () =>
        this.editor.path === undefined ? this.editor.open(undefined) : this.drawButtons(),
      collided: (path, copy) =>
        notify(path, `Two tabs changed ${path} at once. The other version is in ${copy}.`),
      unsaved: (paths, trouble) => {
        if (paths.length === 0) withdraw('storage');
        else this.complain(trouble ?? 'full', listed(paths));
      },
    });
    onClick('run', run);
    onClick('new', () => this.create());
    onClick('rename', () => this.withOpenFile((path) => this.rename(path)));
    onClick('delete', () => this.withOpenFile((path) => this.remove(path)));
    onClick('download', () =>
      this.withOpenFile((path) => download(nameOf(path), files.all.get(path) ?? '')),
    );
    onClick('download-all', () => downloadAll(files.all));
    this.takeDeliveries();
  }

  /** The folder of the dune project that the open file is in. */
  get project(): string | undefined {
    return this.files.projectOf(this.editor.path ?? '');
  }

  /** Says that `what` can't be stored. */
  complain(trouble: Trouble, what: string): void {
    const save = button('Download all', () => downloadAll(this.files.all));
    notify('storage', `${TROUBLES[trouble]}, so ${what} will be lost when this tab closes.`, save);
  }

  /** Opens the likeliest place to start among files that have just come in. */
  openAmong(paths: string[]): void {
    const sources = paths.filter((path) => path.endsWith('.ml'));
    const path = sources.find((each) => !/(^|\/)(test|bin)/.test(each)) ?? sources[0] ?? paths[0];
    if (path !== undefined) this.editor.open(path);
  }

  private edit(path: string): void {
    showPane('editor');
    this.editor.open(path);
    this.editor.focus();
  }

  private opened(): void {
    this.list.select(this.editor.path);
    this.checker.schedule();
    this.drawButtons();
  }

  private drawButtons(): void {
    const path = this.editor.path;
    part('path').textContent = part('path').title = path ?? '';
    part('file-actions').hidden = path === undefined;
    part('run').hidden = !path?.endsWith('.ml');
    part('project-actions').hidden = this.project === undefined;
    part('project-name').textContent = `dune project ${this.project ?? ''}`;
  }

  private withOpenFile(action: (path: string) => unknown): void {
    if (this.editor.path !== undefined) action(this.editor.path);
  }

  private async create(): Promise<void> {
    const folder = folderOf(this.editor.path ?? '');
    const start = `${folder}${folder && '/'}new.ml`;
    const path = await askPath('New file', 'Create', start, (each) => this.files.flawOfNew(each));
    if (path === undefined) return;
    this.files.write(path, '');
    this.edit(path);
  }

  private async rename(path: string): Promise<void> {
    const flawOf = (other: string): string | undefined =>
      other === path ? undefined : this.files.flawOfNew(other);
    const newPath = await askPath('Rename the file', 'Rename', path, flawOf);
    if (newPath === undefined || newPath === path) return;
    this.files.rename(path, newPath);
    this.edit(newPath);
  }

  private async remove(path: string): Promise<void> {
    const folder = this.files.projectOf(path) || folderOf(path);
    const whole = folder ? [`Delete all of ${folder}/`] : [];
    const choice = await ask(
      `Delete ${path}?`,
      ['This can’t be undone.'],
      ['Cancel', ...whole, 'Delete'],
    );
    if (choice === undefined || choice === 'Cancel') return;
    for (const each of choice === 'Delete' ? [path] : this.files.inTheWayOf(folder))
      this.files.remove(each);
  }

  private takeDeliveries(): void {
    const take = async (reading: Promise<Delivery>): Promise<void> => {
      const delivery = await reading;
      if (await openDelivery(this.files, delivery)) this.openAmong([...delivery.files.keys()]);
    };
    for (const kind of ['files', 'folder']) {
      const chooser = part<HTMLInputElement>(`chosen-${kind}`);
      onClick(`add-${kind}`, () => chooser.click());
      chooser.addEventListener('change', async () => {
        await take(Delivery.ofChoice(chooser.files ?? []));
        chooser.value = '';
      });
    }
    // Before the editors see it, which would paste a dropped file's text.
    for (const kind of ['dragover', 'dragleave', 'drop'] as const) {
      const handle = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        document.body.classList.toggle('is-dropping', kind === 'dragover');
        if (kind === 'drop') void take(Delivery.ofDrop(event.dataTransfer.items));
      };
      addEventListener(kind, handle, { capture: true });
    }
  }
}
