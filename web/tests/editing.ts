// The prompt and the editor: keys, completion, problems, fixes and tours.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readTours } from '../tools/tours';
import { visit } from './tab';

test(
  'Enter adds a line until the phrase has ended',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.begin('let text =');
    await tab.see('End the phrase with ;;');
    await tab.page.keyboard.type('"a;;\n');
    await tab.see('A string is open');
    await tab.page.keyboard.type('" (* ;;\n*);;\n');
    assert.equal(await tab.answer(), 'val text : string = "a;;\\n"');
    await tab.begin("module M = struct let quote = '\"';;");
    await tab.page.keyboard.type('end');
    await tab.page.keyboard.press('Control+Enter');
    assert.equal(await tab.answer(), 'module M : sig val quote : char end');
  }),
);

test(
  'completion shows types, and Tab takes a name',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.enter('let my_pair = 1, "a";;');
    await tab.page.keyboard.type('fst my_');
    await tab.page.getByRole('option', { name: /my_pair ?: int \* string/ }).waitFor();
    await tab.page.keyboard.press('Tab');
    assert.equal(await tab.text('Prompt'), 'fst my_pair');
  }),
);

test(
  'the history survives a reload, and is filtered by what is typed',
  visit(async (visitor) => {
    const tab = await visitor.open();
    for (const phrase of ['let a = 1;;', '2;;']) await tab.enter(phrase);
    await tab.fill('Prompt', 'le');
    await tab.reload();
    await tab.page.keyboard.press('ArrowUp');
    assert.equal(await tab.text('Prompt'), 'let a = 1;;');
    await tab.page.keyboard.press('ArrowDown');
    assert.equal(await tab.text('Prompt'), 'le');
  }),
);

test(
  'an error at the prompt is underlined in its entry, and its fix can be applied',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.enter('print_string "é😀";; let area r = 3.14 * r *. r;;');
    assert.equal(await tab.page.locator('.echo .underlined').textContent(), '3.14');
    await tab.press('Apply the fix');
    assert.equal(await tab.text('Prompt'), 'let area r = 3.14 *. r *. r;;');
  }),
);

test(
  'an error in a file is underlined as it is typed, and its fix can be applied',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.fill(
      'Editor',
      'let () = print_string "ran"\nlet e = "😀" let twice x = 2.0 * x +. 1.',
    );
    await tab.page.locator('#problem').getByText('Error').waitFor();
    assert.equal((await tab.page.locator('.cm-lintRange-error').allTextContents()).join(''), '2.0');
    await tab.page.locator('#problem').getByRole('button', { name: 'Fix' }).click();
    assert.match(await tab.text('Editor'), /2\.0 \*\. x/);
    assert.equal(await tab.page.locator('#log').textContent(), '');
    await tab.page.keyboard.press('Control+Enter');
    assert.match(await tab.answer(), /^ran.*val twice : float -> float/s);
  }),
);

test(
  'the user’s text is never markup',
  visit(async (visitor) => {
    const tab = await visitor.open();
    const markup = '<img src=x onerror=alert(1)>';
    await tab.add({
      [`${markup}".ml`]: `let () = print_string "${markup}"\nlet x : int = "${markup}"`,
    });
    await tab.see(`${markup}".ml`);
    await tab.press('Run');
    assert.ok((await tab.answer()).startsWith(markup));
    await tab.enter(`#explain "${markup}";;`);
    await tab.press('Share');
    const link = await tab.page.getByLabel('Link', { exact: true }).inputValue();
    const reader = await visitor.open(new URL(link).hash);
    await reader.see('Open this link?');
    for (const { page } of [tab, reader]) assert.equal(await page.locator('img[src=x]').count(), 0);
  }),
);

test(
  'a tour offers each phrase in turn',
  visit(async (visitor) => {
    const tab = await visitor.open();
    const tour = readTours().find(({ files }) => 'tree.ml' in files);
    assert.ok(tour);
    await tab.enter('#calculus simple;;');
    await tab.press('Tours');
    await tab.page.getByRole('button', { name: tour.title }).click();
    for (const [index, { phrase }] of tour.steps.entries()) {
      await tab.see(`${index + 1} of ${tour.steps.length}`);
      assert.equal(await tab.text('Prompt'), phrase);
      await tab.page.keyboard.press('Enter');
    }
    await tab.see('the end of this tour');
    await tab.see('val insert');
  }),
);

test(
  'Tab alone reaches every control, and gets out of both editors',
  visit(async (visitor) => {
    const { page } = await visitor.open();
    const before = await page.locator('#editor').textContent();
    const reached = new Set<string | null>();
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press('Shift+Tab');
      reached.add(
        await page.evaluate(
          () => document.activeElement?.id || document.activeElement?.ariaLabel || null,
        ),
      );
    }
    for (const control of ['restart', 'Editor', 'run', 'new', 'download-all', 'tours', 'Prompt']) {
      assert.ok(reached.has(control), control);
    }
    assert.equal(await page.locator('#editor').textContent(), before);
  }),
);

test(
  'on a phone, each pane fits the screen',
  visit(
    async (visitor) => {
      const tab = await visitor.open();
      await tab.enter(`#derive fun f x -> f (f (f x));; "${'x'.repeat(200)}";;`);
      for (const pane of ['Prompt', 'Files', 'Editor']) {
        await tab.press(pane);
        const rights = await tab.page
          .locator('header button, .bar button, #enter')
          .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().right));
        assert.ok(Math.max(...rights) <= 360, pane);
      }
      await tab.press('Run');
      await tab.see('val fib');
    },
    { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true },
  ),
);
