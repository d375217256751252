// Files on their way in from the user's computer, and out to it.

import { unzipSync, zipSync } from 'fflate';
import { type Contents, flawOfPath, toBytes, toContents } from './contents';
import { element } from './dom';

const LARGEST_FILE = 2 << 20;
const LARGEST_TOTAL = 20 << 20;
const MOST_FILES = 2000;
/** What comes with a project's folder, and is none of its source. */
const IGNORED = /(^|\/)(\.git|_build|_opam|node_modules|__MACOSX|\.DS_Store)(\/|$)/;

/** Files that have been read, and the names of those that couldn't be. */
export class Delivery {
  readonly files = new Map<string, Contents>();
  readonly refused: string[] = [];
  private size = 0;

  /** Must be called before the event's handler returns, when `items` is emptied. */
  static async ofDrop(items: DataTransferItemList): Promise<Delivery> {
    const delivery = new Delivery();
    const dropped = [...items].map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
    for (const each of dropped) {
      if (each instanceof File) await delivery.addFile(each.name, each);
      else if (each) await delivery.addEntry(each);
    }
    return delivery;
  }

  static async ofChoice(chosen: Iterable<File>): Promise<Delivery> {
    const delivery = new Delivery();
    for (const file of [...chosen])
      await delivery.addFile(file.webkitRelativePath || file.name, file);
    return delivery;
  }

  private async addEntry(entry: FileSystemEntry): Promise<void> {
    const path = entry.fullPath.slice(1);
    if (IGNORED.test(path)) return;
    try {
      if (entry.isFile) {
        const file = entry as FileSystemFileEntry;
        return await this.addFile(path, await new Promise((...ends) => file.file(...ends)));
      }
      // A reader gives a folder's entries a batch at a time.
      const reader = (entry as FileSystemDirectoryEntry).createReader();
      while (this.files.size < MOST_FILES) {
        const batch = await new Promise<FileSystemEntry[]>((...ends) =>
          reader.readEntries(...ends),
        );
        if (batch.length === 0) return;
        for (const inner of batch) await this.addEntry(inner);
      }
      this.refused.push(path);
    } catch {
      this.refused.push(path);
    }
  }

  private async addFile(path: string, file: File): Promise<void> {
    const read = async (): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
    try {
      if (path === file.name && path.endsWith('.zip') && file.size <= LARGEST_TOTAL) {
        const unpacked = unzipSync(await read(), {
          filter: ({ name, originalSize }) =>
            !name.endsWith('/') && this.admits(name, originalSize),
        });
        for (const [name, bytes] of Object.entries(unpacked))
          this.files.set(name, toContents(bytes));
      } else if (this.admits(path, file.size)) {
        this.files.set(path, toContents(await read()));
      }
    } catch {
      this.refused.push(path);
    }
  }

  private admits(path: string, size: number): boolean {
    if (IGNORED.test(path)) return false;
    const fits =
      size <= LARGEST_FILE && this.size + size <= LARGEST_TOTAL && this.files.size < MOST_FILES;
    if (!fits || flawOfPath(path)) {
      this.refused.push(path);
      return false;
    }
    this.size += size;
    return true;
  }
}

export function download(name: string, contents: Contents): void {
  const bytes = toBytes(contents) as Uint8Array<ArrayBuffer>;
  const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function downloadAll(files: ReadonlyMap<string, Contents>): void {
  const entries = [...files].map(([path, contents]) => [path, toBytes(contents)] as const);
  download('mutop-files.zip', zipSync(Object.fromEntries(entries)));
}
