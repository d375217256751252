// The choices of how the page looks: which pane a phone shows, and light or dark.

import { onClick, part } from './dom';
import type { Store } from './storage';

export type Pane = 'files' | 'editor' | 'prompt';

const PANES: Pane[] = ['files', 'editor', 'prompt'];

/** A narrow screen shows one pane at a time. A wide one shows all, unless the editor is put away. */
export function showPane(pane: Pane): void {
  document.body.dataset.pane = pane;
  for (const each of PANES)
    part(`show-${each}`).setAttribute('aria-pressed', String(each === pane));
  if (pane !== 'prompt') setEditor('shown');
}

export function setUpLayout(store: Store): void {
  for (const pane of PANES) onClick(`show-${pane}`, () => showPane(pane));
  onClick('toggle-editor', () =>
    setEditor(document.body.dataset.editor === 'shown' ? 'hidden' : 'shown'),
  );
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  let chosen = store.read('theme');
  const isDark = (): boolean => (chosen ? chosen === 'dark' : systemIsDark.matches);
  const apply = (): void => {
    document.documentElement.style.colorScheme = isDark() ? 'dark' : 'light';
    part('theme').textContent = isDark() ? 'Light' : 'Dark';
  };
  onClick('theme', () => {
    // Going back to the system's own choice follows it again from then on.
    chosen = isDark() !== systemIsDark.matches ? null : isDark() ? 'light' : 'dark';
    store.write('theme', chosen);
    apply();
  });
  systemIsDark.addEventListener('change', apply);
  apply();
}

function setEditor(state: 'shown' | 'hidden'): void {
  document.body.dataset.editor = state;
  part('toggle-editor').textContent = state === 'shown' ? 'Hide the editor' : 'Show the editor';
}
