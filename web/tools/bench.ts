// Prints the site's size, the time to its first prompt, and its time for `benches/programs/`.
//
// `web/run tools/bench.ts [OCAML]` compares with the `ocaml` at that path, or else the one on `PATH`.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import { launch, runProcess } from './browser';
import { serve } from './server';
import { sourcesIn } from './transcripts';

const PROGRAMS = '../benches/programs';
const RUNS = 3;

interface Measure {
  output: string;
  wall: number;
  /** Of all threads, those that compile WebAssembly among them. */
  processor: number;
}

function median(values: number[]): number {
  return values.toSorted((one, other) => one - other)[values.length >> 1] ?? Number.NaN;
}

/** Milliseconds from asking for the page, with nothing cached, until the toplevel has started. */
async function firstPrompt(browser: Browser, address: string): Promise<number> {
  const page = await browser.newPage();
  await page.goto(address, { waitUntil: 'commit' });
  await page.locator('#log[aria-busy=false]').waitFor({ state: 'attached' });
  const time = await page.evaluate(() => performance.getEntriesByName('ready')[0]?.startTime);
  await page.close();
  return time ?? Number.NaN;
}

async function inBrowser(browser: Browser, page: Page, source: string): Promise<Measure> {
  const session = await browser.newBrowserCDPSession();
  const spent = async (): Promise<number> => {
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    return processInfo.reduce(
      (sum, { type, cpuTime }) => sum + (type === 'renderer' ? cpuTime : 0),
      0,
    );
  };
  const before = await spent();
  const { output, seconds } = await runProcess(page, {
    arguments: ['a.ml'],
    files: { 'a.ml': source },
  });
  return { output, wall: seconds, processor: (await spent()) - before };
}

function inOCaml(ocaml: string, path: string): Measure {
  const script = 'TIMEFORMAT="%R %U %S"; { time "$0" "$1"; } 2>&1';
  const printed = execFileSync('bash', ['-c', script, ocaml, path], { encoding: 'utf8' });
  const [, output = '', wall, user, system] =
    /^(.*?)([\d.]+) ([\d.]+) ([\d.]+)\n$/s.exec(printed) ?? [];
  return { output, wall: Number(wall), processor: Number(user) + Number(system) };
}

const ocaml = process.argv[2] ?? 'ocaml';
const [browser, { address, server }] = await Promise.all([launch(), serve(0)]);

const sizes = readdirSync('dist').map((name) => gzipSync(readFileSync(`dist/${name}`)).length);
console.log(`The site, gzipped: ${(sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(2)} MB`);
const times: number[] = [];
for (let run = 0; run < 5; run++) times.push(await firstPrompt(browser, address));
console.log(`The first prompt: ${median(times).toFixed(0)} ms\n`);

console.log('| program | page | ocaml | ratio | ratio of processor time |\n|---|--:|--:|--:|--:|');
const page = await browser.newPage();
await page.goto(`${address}icon.svg`);
for (const [name, source] of Object.entries(sourcesIn(PROGRAMS))) {
  const [ours, theirs]: [Measure[], Measure[]] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    ours.push(await inBrowser(browser, page, source));
    theirs.push(inOCaml(ocaml, `${PROGRAMS}/${name}`));
    if (ours[run]?.output !== theirs[run]?.output) throw new Error(`${name} prints something else`);
  }
  const of = (runs: Measure[], kind: 'wall' | 'processor'): number =>
    median(runs.map((run) => run[kind]));
  const seconds = [ours, theirs].map((runs) => `${of(runs, 'wall').toFixed(2)} s`);
  const ratios = (['wall', 'processor'] as const).map(
    (kind) => `${(of(ours, kind) / of(theirs, kind)).toFixed(2)}×`,
  );
  console.log(`| ${[name.replace('.ml', ''), ...seconds, ...ratios].join(' | ')} |`);
}
await browser.close();
server.close();
