// `#weak`: a line for each weak variable, across the phrases that made it and fixed it.

import { html, reveal } from './elements';
import type { Ink } from './ink';
import type { Show } from './player';
import type { Timeline } from './view';

export function timeline({ lives }: Timeline, ink: Ink): Show {
  const events = lives.flatMap((life) => life.events);
  const phrases = [...new Map(events.map((it) => [it.time, it.phrase]))].sort(([a], [b]) => a - b);
  const grid = html('div', 'timeline');
  const element = html('div', 'scrolls', grid);
  grid.style.setProperty('--phrases', String(phrases.length));

  const go = (position: number): void => {
    const now = phrases[position]?.[0] ?? 0;
    const heading = ([time, phrase]: [number, string]): HTMLElement =>
      html(
        'div',
        time === now ? 'phrase current' : 'phrase',
        time <= now && html('code', 'term', phrase),
      );
    grid.replaceChildren(html('div', ''), ...phrases.map(heading));
    for (const life of lives.filter((it) => it.events.some((event) => event.time <= now))) {
      const holders = html('span', 'faint', `in ${life.holders.join(', ')}`);
      grid.append(html('div', 'life', html('code', '', ink.variable(life.name)), holders));
      for (const [time] of phrases) {
        const state = life.events.findLast((it) => it.time <= time)?.state;
        const here = life.events.filter((it) => it.time === time && time <= now);
        const stretch = html(
          'div',
          'stretch',
          ...here.map((it) => html('p', '', ...ink.text(it.text))),
        );
        if (state && time <= now) stretch.dataset.state = state;
        stretch.classList.toggle('event', here.length > 0);
        stretch.style.setProperty('--colour', ink.colour(life.name));
        grid.append(stretch);
      }
    }
    reveal(element, grid.querySelector('.current'));
  };
  const key = html(
    'p',
    'faint',
    'A dashed line is a type that is still unknown. A dotted one is fixed but for the variables in it, and a solid one for good.',
  );
  return { element: html('div', 'inference', element, key), length: phrases.length, go };
}
