// Links that carry files and a phrase.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deflateSync } from 'node:zlib';
import { visit } from './tab';

/** A fragment as `docs/web.md` describes it. */
function fragment(files: object[], phrase = ''): string {
  return `#v1=${deflateSync(JSON.stringify({ files, phrase })).toString('base64url')}`;
}

test(
  'a link runs nothing and overwrites nothing until the reader asks',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.fill('Editor', 'let () = print_string "theirs"');
    await tab.fill('Prompt', '#use "first.ml";;');
    await tab.press('Share');
    const link = await tab.page.getByLabel('Link', { exact: true }).inputValue();
    await tab.press('Close');
    await tab.fill('Editor', 'let mine = 1');

    const declining = await visitor.open(new URL(link).hash);
    await declining.see('You have your own first.ml');
    await declining.press('Cancel');
    assert.deepEqual(
      [await declining.text('Editor'), await declining.text('Prompt')],
      ['let mine = 1', ''],
    );

    const reader = await visitor.open(new URL(link).hash);
    await reader.press('Keep both');
    await reader.see('first_mine.ml');
    assert.equal(await reader.page.locator('#log').textContent(), '');
    await reader.page.keyboard.press('Enter');
    assert.equal(await reader.answer(), 'theirs');
    assert.equal(await reader.enter('#use "first_mine.ml";;'), 'val mine : int = 1');
  }),
);

test(
  'a link of version 1 opens, and its start-up file does not run',
  visit(async (visitor) => {
    const files = [
      { path: 'a/b.ml', text: 'let b = 1' },
      { path: 'c.bin', base64: '/wA=' },
      { path: '.ocamlinit', text: 'print_endline "ran";;' },
    ];
    const tab = await visitor.open(fragment(files, '1;;'));
    await tab.press('Open');
    await tab.see('c.bin');
    await tab.reload();
    assert.deepEqual(
      [await tab.text('Prompt'), await tab.paths()],
      ['1;;', ['a/b.ml', '.ocamlinit', 'c.bin']],
    );
    assert.equal(await tab.page.locator('#log').textContent(), '');
    await tab.press('Restart');
    await tab.page.locator('.output', { hasText: 'ran' }).waitFor();
  }),
);

test(
  'a damaged or oversized link gets a clear message',
  visit(async (visitor) => {
    const good = fragment([{ path: 'a.ml', text: 'let a = 1' }]);
    const flipped = good.slice(0, 20) + (good[20] === 'A' ? 'B' : 'A') + good.slice(21);
    const cases: [string, string][] = [
      [good.slice(0, -8), 'is damaged'],
      [flipped, 'is damaged'],
      ['#v1=%%%', 'is damaged'],
      ['#section', 'is damaged'],
      [fragment([{ path: '../a.ml', text: '' }]), 'is damaged'],
      [fragment([{ path: 'a.ml' }]), 'is damaged'],
      [fragment([{ path: 'a.ml', text: ' '.repeat(50 << 20) }]), 'too large'],
      [`#v1=${'A'.repeat(600_000)}`, 'too large'],
      [good.replace('v1', 'v2'), 'a newer mutop'],
    ];
    const tab = await visitor.open();
    for (const [hash, message] of cases) {
      await tab.page.evaluate((value) => location.assign(value), hash);
      await tab.see(message);
      await tab.press('Close');
      await tab.page.waitForFunction(() => location.hash === '');
    }
    assert.deepEqual(await tab.paths(), ['first.ml']);
  }),
);
