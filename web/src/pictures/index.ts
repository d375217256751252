// The pictures: one component that draws any view, for the page and for `#export "f.html"`.
//
// A view with a picture plays that. Any other is uncovered a row or a premise at a time. Either way,
// what is still to come is hidden.

import { button, html } from './elements';
import { evaluation } from './evaluation';
import { inference } from './inference';
import { Ink, Source } from './ink';
import { Player, type Show } from './player';
import { sections } from './sections';
import { STYLE } from './style';
import { timeline } from './timeline';
import type { View } from './view';

export type { View };

/** In the `window` setting the picture has a window to itself, and so its keys too. */
export function drawView(view: View, setting: 'page' | 'window' = 'page'): HTMLElement {
  const [ink, source] = [new Ink(), new Source(view.source)];
  const picture = pictureOf(view, ink, source);
  const [body, controls] = [html('div', 'body'), html('div', '')];
  let player: Player;
  let current: Show;
  const play = (show: Show): void => {
    current = show;
    body.replaceChildren(show.element);
    player = new Player(show);
    controls.replaceChildren(player.element);
    inWords.textContent = show === picture ? 'In words' : 'As a picture';
  };
  const inWords = button(
    '',
    () => play(picture && current !== picture ? picture : sections(view, ink, source)),
    'Switch between picture and words',
  );
  const enlarge = button('Full screen', () => {
    void (document.fullscreenElement ? document.exitFullscreen() : frame.requestFullscreen());
  });
  const header = html(
    'header',
    '',
    html('h2', '', view.title),
    picture && inWords,
    document.fullscreenEnabled && enlarge,
  );
  const frame = html('div', `frame ${setting}`, header, source.element, body, controls);
  frame.tabIndex = 0;
  frame.setAttribute('role', 'group');
  frame.setAttribute('aria-label', view.title);
  const keys: GlobalEventHandlers = setting === 'window' ? document : frame;
  keys.addEventListener('keydown', (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || !player.press(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
  });
  play(picture ?? sections(view, ink, source));

  const host = html('div', 'picture');
  host.attachShadow({ mode: 'open' }).append(html('style', '', STYLE), frame);
  return host;
}

function pictureOf({ picture, sections }: View, ink: Ink, source: Source): Show | undefined {
  switch (picture?.kind) {
    case 'inference': {
      const last = sections.at(-1)?.blocks ?? [];
      return inference(
        picture,
        last.flatMap((it) => (it.kind === 'paragraph' ? [it.text] : [])),
        ink,
        source,
      );
    }
    case 'evaluation':
      return evaluation(picture, ink);
    case 'timeline':
      return timeline(picture, ink);
    default:
      return undefined;
  }
}
