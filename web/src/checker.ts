// Checks the open file whenever typing pauses, in an engine of its own. It runs none of the file.

import { folderOf } from './contents';
import type { Editor } from './editor';
import { Engine } from './engine';
import type { Files } from './files';
import { type Answer, HOME } from './protocol';

const MILLISECONDS_OF_QUIET = 700;
/** A check that takes longer is given up. */
const MILLISECONDS_TO_CHECK = 10_000;

export class Checker {
  private timer: number | undefined;
  private engine: Engine | undefined;

  constructor(
    private readonly files: Files,
    private readonly editor: Editor,
  ) {
    files.listen({ changed: () => this.schedule() });
  }

  schedule(): void {
    clearTimeout(this.timer);
    this.engine?.end('outdated');
    this.timer = setTimeout(() => this.check(), MILLISECONDS_OF_QUIET);
  }

  private async check(): Promise<void> {
    const path = this.editor.path ?? '';
    const text = this.files.all.get(path);
    const project = this.files.projectOf(path);
    // A file with directives is a script for the prompt, which only running it can check.
    const isModule =
      typeof text === 'string' && /\.mli?$/.test(path) && !/(^|;;)\s*#[a-z]/m.test(text);
    if (project === undefined && !isModule) {
      this.editor.showProblems([]);
      return;
    }
    const engine = new Engine(this.files.all);
    const folder = project ?? folderOf(path);
    // In a project, the build says what the grader's would.
    const alone = ['-project', '.', '-check', `${HOME}/${path}`];
    const words = ['-explain-errors', ...(project === undefined ? alone : ['-build'])];
    const answers: Answer[] = [];
    this.engine = engine;
    this.timer = setTimeout(() => engine.end('too slow'), MILLISECONDS_TO_CHECK);
    try {
      await engine.request({ kind: 'command', arguments: words, folder, columns: 80 }, (event) => {
        if (event.kind === 'answer') answers.push(event);
      });
      this.editor.showProblems(answers);
    } catch {
      // The file has changed again, or can't be checked. Running it will say more.
    }
    engine.end('finished');
  }
}
