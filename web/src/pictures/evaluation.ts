// `#step`: the term, with its next redex lit, beside its store and its type.

import { html, panel, reveal } from './elements';
import type { Ink } from './ink';
import type { Show } from './player';
import type { Evaluation, Frame } from './view';

export function evaluation({ frames, ending }: Evaluation, ink: Ink): Show {
  const history = html('div', 'scrolls reductions');
  const [store, verdict] = [html('div', 'scrolls'), html('p', 'caption')];
  verdict.ariaLive = 'polite';
  const hasStore = frames.some((frame) => frame.store.length + frame.functions.length > 0);
  const stage = html('div', hasStore ? 'stage machine' : 'stage machine storeless');
  stage.append(panel('', 'Term and type', history));
  if (hasStore) stage.append(panel('', 'Store', store));

  const line = (frame: Frame, isCurrent: boolean): HTMLElement => {
    const [before, redex, after] = frame.term;
    const mark = redex && html('mark', frame.isStuck ? 'failing' : '', redex);
    return html(
      'div',
      isCurrent ? 'reduction now' : 'reduction',
      html('span', 'faint', frame.rule && `→ ${frame.rule}`),
      html('code', 'term', before, mark, after),
      frame.type === null ? html('span', 'failing', 'no type') : ink.formula(`: ${frame.type}`),
    );
  };
  const cell = ([name, contents]: [string, string], isNew: boolean): HTMLElement =>
    html(
      'div',
      isNew ? 'cell current' : 'cell',
      html('b', '', name),
      html('code', 'term', contents),
    );
  const go = (position: number): void => {
    const [frame, earlier] = [frames[position], frames[position - 1]];
    if (!frame) return;
    history.replaceChildren(...frames.slice(0, position + 1).map((it) => line(it, it === frame)));
    reveal(history, history.lastElementChild);
    store.replaceChildren(
      ...frame.store.map((it, index) =>
        cell(it, earlier !== undefined && earlier.store[index]?.[1] !== it[1]),
      ),
      ...(frame.functions.length > 0 ? [html('h3', '', 'Recursive functions')] : []),
      ...frame.functions.map((it) => cell(it, false)),
    );
    const isLast = position === frames.length - 1;
    const words = isLast
      ? ending.map((text) => html('span', 'result', ...ink.text(text)))
      : ['The part that is lit is reduced next.'];
    verdict.replaceChildren(html('span', '', ...words));
  };
  return { element: html('div', 'inference', verdict, stage), length: frames.length, go };
}
