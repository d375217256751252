// Writes the site to `dist/`, around the engine whose path it is given.

import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';
import { readTours } from './tours';

const [engine] = process.argv.slice(2);
if (!engine) throw new Error('usage: bundle.ts ENGINE.wasm');

const options: BuildOptions = { bundle: true, minify: true, target: 'es2023', outdir: 'dist' };

rmSync('dist', { recursive: true, force: true });
await build({
  ...options,
  entryPoints: { main: 'src/main.ts', engine: 'src/worker/engine.ts', style: 'src/style.css' },
  define: { TOURS: JSON.stringify(readTours()) },
});
copyFileSync(engine, 'dist/mutop.wasm');
for (const name of ['index.html', 'icon.svg']) copyFileSync(`src/${name}`, `dist/${name}`);

// A browser looks for a new version of the site when the service worker's text changes.
const names = readdirSync('dist').sort();
const hash = createHash('sha256');
for (const name of names) hash.update(readFileSync(`dist/${name}`));
const files = names.map((name) => (name === 'index.html' ? './' : name));
await build({
  ...options,
  entryPoints: ['src/worker/service.ts'],
  define: { SITE: JSON.stringify({ files, digest: hash.digest('hex').slice(0, 16) }) },
});
console.log('The site is in web/dist.');
