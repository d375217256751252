// Making elements. Whatever the user wrote goes in as text, never as markup.

export type Child = Node | string | false | null | undefined;

function filled<Made extends Element>(made: Made, children: Child[]): Made {
  made.append(...children.filter((child): child is Node | string => Boolean(child)));
  return made;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  return filled(made, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return filled(made, children);
}

export function button(label: string, action: () => void, title = label): HTMLButtonElement {
  const made = html('button', '', label);
  made.type = 'button';
  made.title = title;
  made.setAttribute('aria-label', title);
  made.addEventListener('click', action);
  return made;
}

export function panel(className: string, heading: string, ...children: Child[]): HTMLElement {
  return html('section', `panel ${className}`, html('h3', '', heading), ...children);
}

/** Scrolls `box`, and nothing around it, until `inner` can be seen. */
export function reveal(box: Element, inner: Element | null): void {
  if (!inner) return;
  const [outer, place] = [box.getBoundingClientRect(), inner.getBoundingClientRect()];
  const margin = 24;
  const shift = (low: number, high: number): number =>
    Math.min(low - margin, Math.max(high + margin, 0));
  box.scrollTop += shift(place.top - outer.top, place.bottom - outer.bottom);
  box.scrollLeft += shift(place.left - outer.left, place.right - outer.right);
}
