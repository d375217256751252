// The sections of a view: its paragraphs, tables and derivations.

import { derivation } from './derivation';
import { html, reveal } from './elements';
import type { Ink, Source } from './ink';
import type { Show } from './player';
import type { Block, Table, View } from './view';

/** Uncovers the blocks in order: a table row by row, and a derivation premise by premise. */
export function sections({ sections }: View, ink: Ink, source: Source): Show {
  const element = html('div', 'scrolls sections');
  const parts = sections.flatMap(({ heading, blocks }) =>
    blocks.map((block, index) => {
      const show = blockShow(block, ink, source);
      const title = index === 0 && heading && html('h3', '', heading);
      return { show, frame: element.appendChild(html('section', '', title, show.element)) };
    }),
  );
  // The names that a derivation is given are no step of their own.
  const [first, second] = sections[0]?.blocks ?? [];
  const opening = first?.kind === 'table' && second && 'root' in second ? first.rows.length : 0;
  const go = (position: number): void => {
    let left = position + opening;
    for (const { show, frame } of parts) {
      frame.hidden = left < 0;
      if (left >= 0) show.go(Math.min(left, show.length - 1));
      frame.classList.toggle('past', left >= show.length);
      if (left >= 0 && left < show.length)
        reveal(element, frame.querySelector('.current') ?? frame);
      left -= show.length;
    }
  };
  return { element, length: parts.reduce((sum, { show }) => sum + show.length, 0) - opening, go };
}

function blockShow(block: Block, ink: Ink, source: Source): Show {
  const still = (element: HTMLElement): Show => ({
    element,
    length: 1,
    go: () => source.light(null),
  });
  switch (block.kind) {
    case 'paragraph':
      return still(html('p', '', ...ink.text(block.text)));
    case 'lines':
      return still(html('pre', 'lines', block.text));
    case 'table':
      return table(block, ink, source);
    default:
      return derivation(block.root, block.kind, ink, source);
  }
}

function table({ headings, rows }: Table, ink: Ink, source: Source): Show {
  const head =
    headings.some(Boolean) && html('tr', '', ...headings.map((it) => html('th', '', it)));
  const element = html('table', '', head);
  const bodies = rows.map(({ cells, range, foldBefore }) => {
    const fold = html('td', 'faint', foldBefore);
    fold.colSpan = headings.length;
    const row = html('tr', '', ...cells.map((cell) => html('td', '', ...ink.text(cell))));
    source.follow(row, range);
    return element.appendChild(html('tbody', '', foldBefore && html('tr', '', fold), row));
  });
  const go = (position: number): void => {
    bodies.forEach((body, index) => {
      body.hidden = index > position;
      body.className = index === position ? 'current' : '';
    });
    source.light(rows[position]?.range);
  };
  return { element, length: Math.max(1, rows.length), go };
}
