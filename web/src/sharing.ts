// The dialogs that make a link, and that take in files from a link or from the user's computer.

import { areEqual, type Contents } from './contents';
import { ask } from './dialogs';
import { count, element } from './dom';
import type { Files } from './files';
import { fromFragment, LinkError, type Shared, toFragment } from './links';
import type { Delivery } from './transfer';

/** Some mail and chat programs cut links that are longer. */
const SAFE_LENGTH = 8000;
const LONGEST_PREVIEW = 5000;

/** `chosen` are the files that are ticked at first. */
export async function makeLink(files: Files, chosen: string[], phrase: string): Promise<void> {
  const boxes = [...files.all.keys()].sort().map((path) => {
    const box = element('input', { type: 'checkbox', value: path });
    box.checked = chosen.includes(path);
    return box;
  });
  const phraseField = element('textarea', { rows: '3', spellcheck: 'false' }, phrase);
  const link = element('input', { readonly: '' });
  const remark = element('p', { role: 'status', class: 'faint' });
  const update = (): void => {
    const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
    const shared = new Map(ticked.map((path) => [path, files.all.get(path) ?? '']));
    try {
      link.value = new URL(
        toFragment({ files: shared, phrase: phraseField.value }),
        location.href,
      ).href;
      remark.textContent =
        link.value.length > SAFE_LENGTH
          ? `It has ${count(link.value.length, 'character')}, and some mail and chat programs cut links that long.`
          : 'Everything is in the link itself: nothing is uploaded.';
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      link.value = '';
      remark.textContent = error.message;
    }
  };
  for (const field of [...boxes, phraseField]) field.addEventListener('input', update);
  link.addEventListener('focus', () => link.select());
  update();
  const copy = async (): Promise<void> => {
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      remark.textContent = 'Copied.';
    } catch {
      remark.textContent = 'The link is selected: press Ctrl+C to copy it.';
    }
  };
  const choices = element(
    'div',
    { class: 'list' },
    ...boxes.map((box) => element('label', {}, box, box.value)),
  );
  const body = [
    ...(boxes.length > 0 ? [element('fieldset', {}, element('legend', {}, 'Files'), choices)] : []),
    element('label', {}, 'A phrase to put at the reader’s prompt', phraseField),
    element('label', {}, 'Link', link),
    remark,
  ];
  await ask('Share a link', body, ['Close', 'Copy the link'], (choice) => {
    if (choice !== 'Close' && link.value) void copy();
    return choice === 'Close';
  });
}

/** Shows what a link holds, and gives that if the reader takes it in. */
export async function openLink(files: Files, fragment: string): Promise<Shared | undefined> {
  let shared: Shared;
  try {
    shared = await fromFragment(fragment);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    await ask(
      'The link can’t be opened',
      [error.message, 'Your files are as they were.'],
      ['Close'],
    );
    return undefined;
  }
  const previews = [...shared.files].map(([path, contents]) =>
    element('details', {}, element('summary', {}, path), preview(contents)),
  );
  const body = [
    ...(previews.length > 0
      ? [
          `It adds ${count(previews.length, 'file')}:`,
          element('div', { class: 'list' }, ...previews),
        ]
      : []),
    ...(shared.phrase ? ['It puts this at the prompt:', preview(shared.phrase)] : []),
    'Nothing runs until you run it.',
  ];
  return (await admit(files, shared.files, 'Open this link?', body, 'Open')) ? shared : undefined;
}

/** Tells whether the files were taken in. */
export async function openDelivery(files: Files, delivery: Delivery): Promise<boolean> {
  const body =
    delivery.refused.length === 0
      ? []
      : [
          `${listed(delivery.refused)} can’t be added. A file must be readable and at most 2 MB, and there can be 2,000 files and 20 MB at a time.`,
        ];
  if (delivery.files.size > 0) return admit(files, delivery.files, 'Add these files?', body, 'Add');
  await ask('Nothing was added', body.length > 0 ? body : ['There were no files in that.'], [
    'Close',
  ]);
  return false;
}

/** Asks first if there is a `body` to show, or if a file of the user's is in the way. */
async function admit(
  files: Files,
  incoming: Map<string, Contents>,
  title: string,
  body: (Node | string)[],
  action: 'Open' | 'Add',
): Promise<boolean> {
  const findClashes = (): string[] => {
    const differing = [...incoming].filter(
      ([path, contents]) => !areEqual(files.all.get(path), contents),
    );
    return [...new Set(differing.flatMap(([path]) => files.inTheWayOf(path)))];
  };
  const clashes = findClashes();
  let choice: string | undefined = action;
  if (clashes[0] !== undefined) {
    const warning = `You have your own ${listed(clashes)}. If you keep both, yours ${clashes.length > 1 ? 'get names like' : 'becomes'} ${setAside(files, clashes[0], incoming)}.`;
    choice = await ask(
      title,
      [...body, element('p', { class: 'warning' }, warning)],
      ['Cancel', 'Replace mine', 'Keep both'],
    );
  } else if (body.length > 0) {
    choice = await ask(title, body, ['Cancel', action]);
  }
  if (choice === undefined || choice === 'Cancel') return false;
  // Again, since another tab may have written a file while the question was open.
  for (const path of findClashes()) {
    if (choice === 'Replace mine' && clashes.includes(path)) files.remove(path);
    else files.rename(path, setAside(files, path, incoming));
  }
  for (const [path, contents] of incoming) files.write(path, contents);
  return true;
}

/** A new path for a file of the user's, which none of `incoming` has. */
function setAside(files: Files, path: string, incoming: Map<string, Contents>): string {
  const file = [...incoming.keys()].find((other) => path.startsWith(`${other}/`));
  let free = files.freeName(file ? `${file}_mine${path.slice(file.length)}` : path, 'mine');
  while (incoming.has(free)) free = files.freeName(free, 'mine');
  return free;
}

function preview(contents: Contents): HTMLElement {
  if (typeof contents !== 'string')
    return element('pre', {}, `${count(contents.length, 'byte')}, not text`);
  return element(
    'pre',
    { tabindex: '0' },
    contents.slice(0, LONGEST_PREVIEW),
    contents.length > LONGEST_PREVIEW && ' …',
  );
}

export function listed(paths: string[]): string {
  const shown = paths.length > 4 ? [...paths.slice(0, 3), count(paths.length - 3, 'other')] : paths;
  return new Intl.ListFormat('en').format(shown);
}
