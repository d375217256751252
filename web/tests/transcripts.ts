// The project's transcripts, replayed in the browser's engine through the loop of a pipe.
// `TRANSCRIPTS=modules/` replays only those whose path has that in it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { runProcess } from '../tools/browser';
import { namesIn, parseTranscript, sourcesIn } from '../tools/transcripts';
import { visit } from './tab';

const QUIET = ['-noinit', '-noprompt', '-no-version', '-color', 'never'];

/** Those that need more of an operating system than a tab has, and what that is. */
const NEED_A_SYSTEM = new Map<string, string>([['tests/transcripts/unix/unix.txt', 'processes']]);

/** Nor has it a shell, so a phrase that runs a command is left out. */
const RUNS_A_COMMAND = /\bSys\.\(?command\b/;

const areas = namesIn('../tests/transcripts', /^\w/).map((area) => `tests/transcripts/${area}`);

test(
  'the transcripts give the same bytes',
  visit(async (visitor) => {
    const { page } = await visitor.open();
    const failures: string[] = [];
    for (const folder of [...areas, 'history-samples']) {
      for (const path of namesIn(`../${folder}`, /\.txt$/).map((name) => `${folder}/${name}`)) {
        if (NEED_A_SYSTEM.has(path) || !path.includes(process.env.TRANSCRIPTS ?? '')) continue;
        const { flags, exchanges: all } = parseTranscript(readFileSync(`../${path}`, 'utf8'));
        const exchanges = all.filter(({ phrase }) => !RUNS_A_COMMAND.test(phrase));
        const input = exchanges.map(({ phrase }) => phrase).join('');
        const files = sourcesIn(`../${folder}`);
        const { output, errors, status } = await runProcess(page, {
          arguments: [...QUIET, ...flags],
          files,
          input,
        });
        let unread = output;
        const wrong = exchanges.find(({ answer }) => {
          const found = [answer, answer.replace(/\n$/, '')].find((form) => unread.startsWith(form));
          unread = unread.slice(found?.length);
          return found === undefined;
        });
        if (wrong || unread.length > 1 || status !== 0) {
          const found = unread.slice(0, (wrong?.answer.length ?? 0) + 100);
          failures.push(
            `${path}, status ${status}\n# ${wrong?.phrase}-- expected\n${wrong?.answer}-- found\n${found}${errors}`,
          );
        }
      }
    }
    assert.ok(failures.length === 0, failures.join('\n\n'));
  }),
);
