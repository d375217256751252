// The pictures, in the pages that `#export` writes.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Page } from 'playwright-core';
import { runProcess } from '../tools/browser';
import { type Visitor, visit } from './tab';

/** The page of the last view that `phrases` show. */
async function exported(visitor: Visitor, phrases: string): Promise<Page> {
  const print = 'let () = prerr_endline In_channel.(with_open_bin "view.html" input_all);;';
  const input = `${phrases}\n#export "view.html";;\n${print}\n`;
  const page = await visitor.context.newPage();
  await page.goto(`${visitor.address}icon.svg`);
  const { errors } = await runProcess(page, { arguments: ['-noinit'], input });
  await page.goto('about:blank');
  await page.setContent(errors);
  return page;
}

const shown = (page: Page, part: string): Promise<string[]> => page.locator(part).allTextContents();

test(
  'a run hides what is to come, and goes forward and back',
  visit(async (visitor) => {
    const page = await exported(visitor, '#explain fun f -> f "<b>";;');
    assert.doesNotMatch((await shown(page, '.frame')).join(''), /string|'a/);
    for (let step = 0; step < 6; step++) await page.keyboard.press('ArrowRight');
    assert.deepEqual(await shown(page, '.equations li'), ["'a = string → 'b"]);
    assert.deepEqual(await shown(page, '.source mark'), ['f "<b>"']);
    await page.keyboard.press('End');
    assert.deepEqual(await shown(page, '.result'), ["The type is (string → 'b) → 'b."]);
    assert.deepEqual(await shown(page, '.type:not(.merged) text'), ["'a = →", "'b"]);
    const colours = await page
      .locator('var', { hasText: "'b" })
      .evaluateAll((all) => all.map((it) => getComputedStyle(it).color));
    assert.equal(new Set(colours).size, 1);
    await page.keyboard.press('Home');
    assert.deepEqual(await shown(page, '.equations li, .solution li, b'), []);
  }),
);

test(
  'a derivation opens on its conclusion, and abbreviates its environments',
  visit(async (visitor) => {
    const page = await exported(visitor, '#derive fun first -> (first, 1);;');
    assert.equal((await shown(page, '.judgement')).length, 1);
    await page.getByRole('button', { name: 'Unfold' }).click();
    assert.ok((await shown(page, '.judgement')).includes("Γ₁ ⊢ (first, 1) : 'a * int"));
    assert.deepEqual(await shown(page, '.legend > code'), ["Γ₁ = first : 'a"]);
  }),
);

test(
  '#step shows the store, and #weak a timeline',
  visit(async (visitor) => {
    const steps = await exported(visitor, '#step let r = ref 1 in r := 2;;');
    assert.deepEqual(await shown(steps, '.now mark'), ['ref 1']);
    await steps.keyboard.press('End');
    assert.deepEqual(await shown(steps, '.cell code'), ['2']);
    const life = await exported(visitor, 'let r = ref [];;\nr := [1];;\n#weak;;');
    assert.equal((await shown(life, '.event')).length, 1);
    await life.keyboard.press('End');
    assert.equal((await shown(life, '.event')).at(-1), "'_weak1 is fixed to int");
  }),
);
