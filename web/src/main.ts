// Puts the parts of the page together.

import { Activity } from './activity';
import { ask } from './dialogs';
import { onClick, part } from './dom';
import { Files } from './files';
import { History } from './history';
import { setUpLayout, showPane } from './layout';
import { Log } from './log';
import { quoted } from './ocaml';
import { Prompt } from './prompt';
import type { Answer, Fix } from './protocol';
import { makeLink, openLink } from './sharing';
import { Store, tabMemory } from './storage';
import { Toplevel } from './toplevel';
import { Tours } from './tours';
import { Workspace } from './workspace';

const FIRST_FILE = `(* Run loads this file into the prompt. *)

let rec fib n =
  if n < 2 then n else fib (n - 1) + fib (n - 2)

let rec map f = function
  | [] -> []
  | x :: rest -> f x :: map f rest

let some = map fib [10; 20; 30]
`;

const store = new Store();
const files = new Files(store);
const history = new History(store, (trouble) => workspace.complain(trouble, 'new work'));
const log = new Log({
  reveal: (place) => {
    showPane('editor');
    editor.reveal(place);
  },
  fix: applyFix,
});
/** What the latest entry or command has said about the files. */
let answers: Answer[] = [];
const toplevel = new Toplevel(files, log, new Activity(() => prompt.focus()), {
  answered: (answer) => {
    if (!answer.problem?.place?.path && !answer.fix?.place.path) return;
    answers.push(answer);
    editor.showProblems(answers);
  },
  helpAsked: showHelp,
});
const prompt: Prompt = new Prompt(toplevel, history, (text) => {
  enter(text);
  tours.entered(text);
});
const workspace = new Workspace(files, toplevel, runFile);
const { editor } = workspace;
const tours = new Tours(files, prompt, toplevel);

function enter(text: string): void {
  showPane('prompt');
  answers = [];
  history.add(text);
  void toplevel.enter(text);
}

function runFile(): void {
  if (!editor.path?.endsWith('.ml')) return;
  if (workspace.project !== undefined && workspace.project !== toplevel.project) openProject();
  else if (toplevel.calculus) void toplevel.enter('#calculus ocaml;;');
  enter(`#use ${quoted(toplevel.nameFor(editor.path))};;`);
}

function openProject(): void {
  showPane('prompt');
  restart(workspace.project);
}

function restart(project: string | undefined): void {
  void toplevel.restart(project);
  log.say('A new toplevel starts here, with none of the earlier bindings.');
}

function runInProject(flag: string, success: string): void {
  showPane('prompt');
  answers = [];
  void toplevel.command(workspace.project ?? '', flag, success);
}

/** A phrase comes back to the prompt corrected, and a file is corrected in place. */
function applyFix(fix: Fix): boolean {
  if (fix.phrase === null) {
    showPane('editor');
    return editor.apply(fix);
  }
  prompt.offer(fix.phrase);
  return true;
}

function showHelp(): void {
  void ask('Help', [part<HTMLTemplateElement>('help-text').content.cloneNode(true)], ['Close']);
}

function share(): void {
  const { project } = workspace;
  const paths = [...files.all.keys()];
  const chosen = paths.filter((path) =>
    project === undefined ? path === editor.path : files.projectOf(path) === project,
  );
  void makeLink(files, chosen, prompt.text || (history.all().at(-1) ?? ''));
}

async function followLink(): Promise<void> {
  const fragment = location.hash;
  if (fragment.length <= 1) return;
  const shared = await openLink(files, fragment);
  if (location.hash === fragment)
    window.history.replaceState(null, '', location.pathname + location.search);
  if (!shared) return;
  workspace.openAmong([...shared.files.keys()]);
  showPane(shared.phrase || shared.files.size === 0 ? 'prompt' : 'editor');
  if (shared.phrase) prompt.offer(shared.phrase);
}

onClick('tours', async () => {
  showPane('prompt');
  await tours.choose();
});
onClick('first-tour', () => tours.start());
onClick('share', share);
onClick('help', showHelp);
onClick('clear', () => {
  log.clear();
  part('welcome').hidden = true;
  prompt.focus();
});
onClick('restart', () => {
  const { project } = toplevel;
  restart(files.projectOf(`${project}/dune`.replace(/^\//, '')) === project ? project : undefined);
  prompt.focus();
});
onClick('open-project', openProject);
onClick('build', () => runInProject('-build', 'The project builds.'));
onClick('test', () => runInProject('-test', 'The tests pass.'));
for (const example of part('welcome').querySelectorAll('.example')) {
  example.addEventListener('click', () => {
    enter(example.querySelector('code')?.textContent ?? '');
    prompt.focus();
  });
}
part('conversation').addEventListener('click', ({ target, currentTarget }) => {
  if (target === currentTarget) prompt.focus();
});
addEventListener('hashchange', followLink);

setUpLayout(store);
showPane('prompt');
if (store.isFirstVisit && location.hash.length <= 1 && files.all.size === 0)
  files.write('first.ml', FIRST_FILE);
if (store.trouble) workspace.complain(store.trouble, 'new work');
editor.open(tabMemory.read('file') ?? undefined);
prompt.focus();
void followLink();
void toplevel.start().then(() => {
  performance.mark('ready');
  // The site is stored for use offline only now, so as not to slow the first prompt down.
  navigator.serviceWorker?.register('service.js').catch(() => {});
});
