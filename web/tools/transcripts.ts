// Reads the project's transcripts. `tests/suite/transcripts.rs` describes their format.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Exchange {
  phrase: string;
  answer: string;
}

export interface Transcript {
  flags: string[];
  exchanges: Exchange[];
}

export function parseTranscript(text: string): Transcript {
  const [, flags = '', rest = ''] = /^(?:\$ mutop([^\n]*)\n)?(.*)$/s.exec(text) ?? [];
  const exchanges = rest.split(/(?<=\n)(?=# )/).map((chunk) => {
    const lines = chunk.split(/(?<=\n)/);
    const firstFlush = lines.findIndex((line, index) => index > 0 && !line.startsWith('  '));
    const candidates = firstFlush < 0 ? lines : lines.slice(0, firstFlush);
    const length =
      Math.max(
        0,
        candidates.findLastIndex((line) => line.includes(';;')),
      ) + 1;
    const phrase = lines.slice(0, length).map((line) => line.slice(2));
    return { phrase: phrase.join(''), answer: lines.slice(length).join('') };
  });
  return { flags: flags.split(' ').filter(Boolean), exchanges };
}

/** The names in `folder` that match, in order. */
export function namesIn(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder)
    .filter((name) => pattern.test(name))
    .sort();
}

/** The OCaml files in `folder`, which its transcripts may use. */
export function sourcesIn(folder: string): Record<string, string> {
  const read = (name: string): [string, string] => [name, readFileSync(join(folder, name), 'utf8')];
  return Object.fromEntries(namesIn(folder, /\.ml[ily]?$/).map(read));
}
