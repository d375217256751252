"use strict";
const source = document.getElementById("source");
const phrase = source.textContent;
/** @type {?HTMLElement} The row last stepped to, which stays lit when the pointer is elsewhere. */
let current = null;
/** @type {?function(number): void} Moves through the table that the arrow keys belong to. */
let move = null;

/** @param {?HTMLElement} element What to light up the source of. */
function light(element) {
  if (!element || element.dataset.from === undefined) return source.replaceChildren(phrase);
  const from = Number(element.dataset.from), to = Number(element.dataset.to);
  const mark = document.createElement("mark");
  mark.textContent = phrase.slice(from, to);
  source.replaceChildren(phrase.slice(0, from), mark, phrase.slice(to));
  source.scrollTop += mark.getBoundingClientRect().top - source.getBoundingClientRect().top;
}

/** @param {HTMLTableElement} table Gets buttons that uncover its rows one at a time. */
function addStepper(table) {
  const rows = [...table.tBodies[0].rows];
  const bar = document.createElement("div"), status = document.createElement("span");
  let position = -1;
  /** @param {number} target The last row to show, or -1 for all of them. */
  function show(target) {
    position = target;
    move = step;
    rows.forEach((row, index) => {
      row.classList.toggle("current", index === position);
      row.classList.toggle("later", position >= 0 && index > position);
    });
    status.textContent = position < 0 ? "or use the arrow keys" : `${position + 1} of ${rows.length}`;
    current = rows[position] ?? null;
    current?.scrollIntoView({ block: "nearest" });
    light(current);
  }
  /** @param {number} by */
  function step(by) {
    show(Math.min(Math.max(position + by, 0), rows.length - 1));
  }
  for (const [label, action] of [["Back", () => step(-1)], ["Step", () => step(1)], ["Show all", () => show(-1)]]) {
    const button = bar.appendChild(document.createElement("button"));
    button.textContent = label;
    button.addEventListener("click", action);
  }
  rows.forEach((row, index) => row.addEventListener("click", () => show(index)));
  bar.className = "stepper";
  bar.append(status);
  const frame = document.createElement("div");
  table.replaceWith(frame);
  frame.append(table, bar);
  show(-1);
}

// A wide proof shrinks to fit for as long as it stays legible, and then scrolls.
for (const proof of document.querySelectorAll(".proof")) {
  proof.firstElementChild.style.zoom = Math.max(0.6, (proof.clientWidth / proof.scrollWidth) * 0.99);
}
document.querySelectorAll("table.stepped").forEach(addStepper);
document.addEventListener("mousemove", (event) => light(event.target.closest?.("[data-from]") ?? current));
document.addEventListener("keydown", (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (by && move) move(by);
});
