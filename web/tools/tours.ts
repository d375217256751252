// Turns `history-samples/` into the page's tours.

import { readFileSync } from 'node:fs';
import type { Tour } from '../src/tour';
import { namesIn, parseTranscript, sourcesIn } from './transcripts';

const SAMPLES = '../history-samples';

/** In the order in which to take them. A sample that isn't here comes last, under its own name. */
const TITLES = new Map([
  ['first-steps', 'First steps'],
  ['use', 'Working with a file'],
  ['polymorphism', 'Polymorphism'],
  ['error-causes', 'Finding the cause of an error'],
  ['weak-variables', 'Weak type variables'],
  ['explain', 'How a type is inferred'],
  ['unify', 'Unification'],
  ['explain-w', 'Algorithm W'],
  ['derive', 'Typing derivations'],
  ['calculus-simple', 'A calculus with simple types'],
  ['calculus-subtyping', 'A calculus with subtyping'],
  ['calculus-equational', 'Inference by equations'],
  ['calculus-constrained', 'Inference with subtyping'],
  ['calculus-hm', 'Constraints, as in CS 3110'],
  ['calculus-annotate', 'Annotated terms, as in CS 515'],
  ['calculus-w', 'Algorithm W, as in CS 515'],
  ['calculus-pretype', 'Pre-types, as at UIUC'],
  ['calculus-guess', 'Guesses, as in Micro-OCaml'],
  ['calculus-system-f', 'System F'],
  ['generalize', 'Break the rule for let'],
]);

export function readTours(): Tour[] {
  const names = namesIn(SAMPLES, /\.txt$/).map((name) => name.replace('.txt', ''));
  const ordered = new Set([...TITLES.keys(), ...names].filter((name) => names.includes(name)));
  return [...ordered].map((name) => {
    const text = readFileSync(`${SAMPLES}/${name}.txt`, 'utf8');
    const steps = parseTranscript(text).exchanges.map(({ phrase }) => {
      const [, prose = '', code = ''] = /^(?:\(\*(.*?)\*\)\s*\n)?(.*)$/s.exec(phrase) ?? [];
      return { prose: prose.trim().replace(/\s+/g, ' '), phrase: code.trimEnd() };
    });
    const files = Object.entries(sourcesIn(SAMPLES)).filter(([file]) => text.includes(`"${file}"`));
    const plainTitle = name.charAt(0).toUpperCase() + name.slice(1).replaceAll('-', ' ');
    return { title: TITLES.get(name) ?? plainTitle, steps, files: Object.fromEntries(files) };
  });
}
