// The style of the pictures. Sizes are in em, so that one font size scales them for a projector.

export const STYLE = `
:host { display: block; container-type: inline-size; white-space: normal; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
.frame {
  --paper: light-dark(#fff, #17191e); --ink: light-dark(#1c2027, #e4e7ec);
  --faint: light-dark(#636b78, #9aa3b2); --line: light-dark(#d3d8e0, #3b414d);
  --panel: light-dark(#f6f7f9, #1f2229); --lit: light-dark(#ffe9a3, #5b4a12);
  --accent: light-dark(#1d5fc2, #8ab6ff); --wrong: light-dark(#c22d2d, #ff8f8f);
  --mono: ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace;
  display: flex; flex-direction: column; gap: .6em; max-height: 44em; padding: .8em 1em;
  border: 1px solid var(--line); border-radius: 8px; outline-offset: -2px;
  background: var(--paper); color: var(--ink); font: 14px/1.45 system-ui, sans-serif;
}
.frame:has(.stage) { height: 40em; }
.frame.window, .frame:fullscreen {
  height: 100dvh; max-height: none; border: 0; border-radius: 0; outline: 0;
  font-size: clamp(14px, min(1.45vw, 2.6vh), 30px);
}
header, .player { display: flex; gap: .5em; align-items: center; }
h2 { flex: 1; margin: 0; color: var(--faint); font-size: 1em; font-weight: 500; }
h3 { margin: 0 0 .3em; color: var(--faint); font-size: .8em; font-weight: 600; }
p { margin: .2em 0; }
code, pre { font-family: var(--mono); font-size: 1em; font-variant-ligatures: none; }
code { white-space: pre-wrap; overflow-wrap: anywhere; }
var { font-style: normal; font-weight: bold; }
mark { border-radius: 3px; background: var(--lit); color: inherit; }
button {
  padding: .25em .8em; border: 1px solid var(--line); border-radius: 6px;
  background: var(--panel); color: inherit; font: inherit; white-space: nowrap; cursor: pointer;
}
header button { font-size: .8em; }
button.primary { border-color: var(--accent); background: var(--accent); color: var(--paper); }
button[aria-disabled='true'] { opacity: .4; cursor: default; }
.player input { flex: 1; min-width: 2em; accent-color: var(--accent); }
.status { min-width: 4.5em; color: var(--faint); text-align: right; white-space: nowrap; }
.faint { color: var(--faint); }
.failing { color: var(--wrong); }
mark.failing { outline: 2px solid var(--wrong); background: none; }
.source { flex: none; max-height: 7.5em; margin: 0; overflow: auto; font-size: 1.25em; white-space: pre-wrap; overflow-wrap: anywhere; }
.body, .inference, .panel { display: flex; flex: 1 1 auto; flex-direction: column; min-width: 0; min-height: 0; }
.scrolls { flex: 1 1 auto; min-height: 0; overflow: auto; }

.caption { display: flex; flex: none; align-items: center; min-height: 3.4em; margin: 0 0 .4em; font-size: 1.1em; }
.rule { margin-right: .7em; padding: .1em .55em; border-radius: 1em; background: var(--accent); color: var(--paper); font-size: .85em; }
.result { display: block; }
.stage { display: grid; flex: 1; grid-template: minmax(0, 3fr) minmax(0, 1.5fr) / repeat(2, minmax(0, 1fr)) minmax(0, .9fr) minmax(0, .8fr); gap: .5em; min-height: 0; }
.panel { padding: .5em .7em; border-radius: 8px; background: var(--panel); }
.tree { grid-area: 1 / 1 / 3 / 3; }
.graph { grid-area: 1 / 3 / 2 / 5; }
.treeless .graph { grid-area: 1 / 1 / 3 / 3; }
.treeless .constraints { grid-area: 1 / 3 / 2 / 5; }
.treeless .bound { grid-area: 2 / 3 / 3 / 5; }
.stage.treeless { grid-template-rows: repeat(2, minmax(0, 1fr)); }
.equations, .solution { margin: 0; padding: 0; font-size: .9em; list-style: none; }
li { padding: .05em .3em .05em 1.3em; border-radius: 4px; text-indent: -1em; }
li.current, .cell.current, .phrase.current, section:not(.past) tbody.current, section:not(.past) .judgement.current { background: var(--lit); }

/* A drawing fills its panel, but its letters stay between two sizes. Past the least, it scrolls. */
.canvas { display: flex; flex: 1; min-height: 0; overflow: auto; container-type: size; }
svg {
  flex: none; margin: auto; overflow: visible;
  width: clamp(var(--width) * var(--least, .036em), min(99cqw, 98cqh * var(--width) / var(--height)), var(--width) * .08em);
}
text { fill: var(--ink); font: 15px var(--mono); text-anchor: middle; white-space: pre; }
rect { fill: var(--paper); stroke: var(--faint); }
line, path { fill: none; stroke: var(--faint); stroke-width: 1.3; }
.current > rect { fill: var(--lit); stroke: var(--ink); stroke-width: 1.5; }
.failing > rect { stroke: var(--wrong); stroke-width: 3; }
.unreached { opacity: .4; }
.type { transition: transform .5s, opacity .25s .3s; }
.merged { opacity: 0; }
.absent { display: none; }
.part, .equal { animation: appear .6s; }
.equal { stroke: var(--accent); stroke-width: 2.5; stroke-dasharray: 6 4; }
.equal.failing { stroke: var(--wrong); }
@keyframes appear { 0%, 50% { opacity: 0; } }
@media (prefers-reduced-motion: reduce) { * { transition: none !important; animation: none !important; } }

.stage.machine { grid-template: minmax(0, 1fr) / minmax(0, 5fr) minmax(0, 2fr); }
.stage.storeless { grid-template-columns: minmax(0, 1fr); }
.reduction { display: grid; grid-template-columns: 7.5em minmax(0, 1fr) fit-content(30%); gap: .8em; align-items: baseline; padding: .25em 0; opacity: .6; }
.reduction.now { opacity: 1; font-weight: 600; }
.reduction:not(.now) mark { background: none; text-decoration: underline; }
.cell { display: flex; gap: .7em; margin-bottom: .4em; padding: .3em .6em; border: 1px solid var(--line); border-radius: 6px; background: var(--paper); }

.timeline { display: grid; grid-template-columns: max-content repeat(var(--phrases), minmax(11em, 22em)); row-gap: 1.2em; padding: .5em 0; }
.phrase { margin-right: .8em; padding: .2em .4em; border-radius: 4px; }
.life { display: flex; flex-direction: column; max-width: 12em; margin: -.7em 1.2em 0 0; }
.stretch { position: relative; min-height: 3.4em; padding: .7em .8em 0 0; border-top: 4px solid transparent; }
.stretch[data-state] { border-top: 4px dashed var(--colour); }
.stretch[data-state='partly fixed'] { border-top-style: dotted; }
.stretch[data-state='fixed'] { border-top-style: solid; }
.stretch.event::before { content: ''; position: absolute; top: calc(-.5em - 2px); width: 1em; height: 1em; border-radius: 50%; background: var(--colour); }

.sections > section { margin-bottom: .9em; }
.lines { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
table { border-collapse: collapse; }
th { border-bottom: 1px solid var(--line); color: var(--faint); font-weight: normal; text-align: left; }
th, td { padding: .1em 1.2em .1em .3em; vertical-align: baseline; }
.legend { display: flex; flex-wrap: wrap; gap: .1em 2em; margin-top: .6em; }
.derivation button { padding: 0 .4em; font-size: .85em; line-height: 1.3; }
.branch > .judgement { display: flex; gap: .6em; align-items: baseline; padding: .15em .3em; border-radius: 4px; }
.branch > .premises { margin-left: .9em; padding-left: .3em; border-left: 1px solid var(--line); }
.name { font-size: .8em; white-space: nowrap; }
.proof { display: flex; padding: 1em 0; font-size: clamp(.75em, 150cqw / var(--letters), 1.2em); }
.proof > * { margin: auto; }
.proof code { white-space: pre; }
.inferred { display: grid; grid-template-columns: max-content max-content; }
.inferred > .premises { display: flex; grid-area: 1 / 1; gap: 1.2em; align-items: flex-end; justify-content: center; padding-bottom: .15em; }
.inferred > .judgement { grid-area: 2 / 1; padding: .1em .2em; border-top: 1px solid; text-align: center; }
.inferred > .name { grid-area: 2 / 2; margin: -.8em 0 0 .3em; }
.inferred > .name button { margin-left: .3em; }

@container (max-width: 620px) {
  .frame:has(.stage) { height: 52em; max-height: none; }
  .frame.window { height: 100dvh; }
  .canvas { --least: .05em; }
  .stage, .stage.treeless { grid-template: minmax(0, 3fr) minmax(0, 2.4fr) minmax(0, 1.6fr) / repeat(2, minmax(0, 1fr)); }
  .tree { grid-area: 1 / 1 / 2 / 3; }
  .graph { grid-area: 2 / 1 / 3 / 3; }
  .treeless .graph { grid-area: 1 / 1 / 3 / 3; }
  .treeless .constraints, .treeless .bound { grid-area: auto; }
  .stage.machine { grid-template: minmax(0, 3fr) auto / minmax(0, 1fr); }
  .reduction { grid-template-columns: minmax(0, 1fr); gap: 0; }
  .player input, header button + button { display: none; }
  .status { flex: 1; }
}
`;
