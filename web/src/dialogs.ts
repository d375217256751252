// Questions that wait for an answer, and notices that don't.

import { button, element, part } from './dom';

/**
 * Gives the label of the button that was pressed, or nothing after Esc. The last of `choices` is
 * the main one. The dialog stays open if `accepts` refuses a choice.
 */
export function ask<Choice extends string>(
  title: string,
  body: (Node | string)[],
  choices: Choice[],
  accepts: (choice: Choice) => boolean = () => true,
): Promise<Choice | undefined> {
  let chosen: Choice | undefined;
  const choose = (choice: Choice): void => {
    if (!accepts(choice)) return;
    chosen = choice;
    dialog.close();
  };
  const buttons = choices.map((choice) => button(choice, () => choose(choice)));
  buttons.at(-1)?.classList.add('main');
  const paragraphs = body.map((each) => (typeof each === 'string' ? element('p', {}, each) : each));
  const dialog = element(
    'dialog',
    { 'aria-label': title },
    element('h2', {}, title),
    element('div', { class: 'body' }, ...paragraphs),
    element('div', { class: 'choices' }, ...buttons),
  );
  if (!dialog.querySelector('[autofocus]')) buttons.at(-1)?.setAttribute('autofocus', '');
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(chosen);
    });
  });
}

/** Asks for a file's path until `flawOf` finds nothing wrong with it. */
export async function askPath(
  title: string,
  action: string,
  start: string,
  flawOf: (path: string) => string | undefined,
): Promise<string | undefined> {
  const field = element('input', { autofocus: '', autocapitalize: 'off', spellcheck: 'false' });
  const flaw = element('p', { class: 'error', role: 'alert' });
  field.value = start;
  field.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    field.closest('dialog')?.querySelector<HTMLElement>('.main')?.click();
  });
  const label = element('label', {}, 'Name, with any folders before it', field);
  const answer = ask(title, [label, flaw], ['Cancel', action], (choice) => {
    flaw.textContent = flawOf(field.value.trim()) ?? '';
    return choice === 'Cancel' || flaw.textContent === '';
  });
  const dot = start.lastIndexOf('.');
  field.setSelectionRange(start.lastIndexOf('/') + 1, dot > 0 ? dot : start.length);
  return (await answer) === action ? field.value.trim() : undefined;
}

const notices = new Map<string, HTMLElement>();

/** Shows a line under the header, in place of any earlier one on this topic. */
export function notify(topic: string, text: string, ...actions: HTMLElement[]): void {
  if (notices.get(topic)?.firstChild?.textContent === text) return;
  withdraw(topic);
  const close = button('Dismiss', () => withdraw(topic));
  const notice = element('div', { class: 'notice' }, element('p', {}, text), ...actions, close);
  notices.set(topic, notice);
  part('notices').append(notice);
}

export function withdraw(topic: string): void {
  notices.get(topic)?.remove();
  notices.delete(topic);
}
