// Files: in storage, between tabs, to and from programs, and to and from the user's computer.

import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { unzipSync } from 'fflate';
import { type Tab, visit } from './tab';

/** Drops a real folder on the page, as a file manager would. */
async function dropFolder(tab: Tab, name: string, files: Record<string, string>): Promise<void> {
  const parent = mkdtempSync(join(tmpdir(), 'mutop-'));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(parent, name, path)), { recursive: true });
    writeFileSync(join(parent, name, path), text);
  }
  const session = await tab.page.context().newCDPSession(tab.page);
  const data = { items: [], files: [join(parent, name)], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
  }
  await tab.page.locator('#files summary', { hasText: name }).waitFor();
  rmSync(parent, { recursive: true });
}

async function downloaded(tab: Tab, button: string): Promise<Buffer> {
  const [download] = await Promise.all([tab.page.waitForEvent('download'), tab.press(button)]);
  return readFileSync(await download.path());
}

test(
  'files are made, renamed and deleted, and survive a reload',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.press('New');
    await tab.page.getByLabel('Name, with').fill('../a.ml');
    await tab.press('Create');
    await tab.see('Write a name such as');
    await tab.page.getByLabel('Name, with').fill('src/a.ml');
    await tab.press('Create');
    await tab.page.locator('#path', { hasText: 'src/a.ml' }).waitFor();
    await tab.fill('Editor', 'let a = 1');
    await tab.reload();
    assert.equal(await tab.text('Editor'), 'let a = 1');
    await tab.press('Rename');
    await tab.page.getByLabel('Name, with').fill('b.ml');
    await tab.page.keyboard.press('Enter');
    await tab.page.locator('#path', { hasText: 'b.ml' }).waitFor();
    assert.equal(await tab.enter('#use "b.ml";;'), 'val a : int = 1');
    await tab.press('Delete');
    await tab.press('Delete');
    await tab.page.locator('#path', { hasText: 'first.ml' }).waitFor();
    assert.equal(await tab.enter('Sys.readdir ".";;'), '- : string array = [|"first.ml"|]');
  }),
);

test(
  'what a program writes is a file of the page',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.enter(
      'Out_channel.with_open_bin "out.bin" (fun c -> output_string c "\\255\\000");; Sys.remove "first.ml";;',
    );
    await tab.reload();
    assert.deepEqual(await tab.paths(), ['out.bin']);
    await tab.see('not UTF-8 text');
    assert.deepEqual([...(await downloaded(tab, 'Download'))], [255, 0]);
  }),
);

test(
  'two tabs see each other’s files and history',
  visit(async (visitor) => {
    const [one, other] = [await visitor.open(), await visitor.open()];
    await one.fill('Editor', 'let from_one = 1');
    await one.enter('1;;');
    await other.see('from_one');
    await other.add({ 'other.ml': '' });
    await other.enter('2;;');
    await one.see('other.ml');
    await one.reload();
    await one.page.keyboard.press('ArrowUp');
    await one.page.keyboard.press('ArrowUp');
    assert.deepEqual(
      [await one.text('Prompt'), await one.text('Editor')],
      ['1;;', 'let from_one = 1'],
    );
  }),
);

test(
  'a change that a tab has not seen is kept beside its own',
  visit(async (visitor) => {
    const tab = await visitor.open();
    // A tab is not told of its own writes, so this is like one that it has missed.
    await tab.page.evaluate(() =>
      localStorage.setItem('mutop:file:first.ml', '{"revision":2,"text":"theirs"}'),
    );
    await tab.fill('Editor', 'mine');
    await tab.see('The other version is in first_copy.ml');
    await tab.reload();
    assert.equal(await tab.text('Editor'), 'mine');
    await tab.press('first_copy.ml');
    assert.equal(await tab.text('Editor'), 'theirs');
  }),
);

test(
  'what version 1 has stored opens whole',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.page.evaluate(() => {
      localStorage.clear();
      Object.assign(localStorage, {
        'mutop:version': '1',
        'mutop:file:src/a.ml': '{"revision":3,"text":"let a = \\"é\\"\\n"}',
        'mutop:file:b.bin': '{"revision":1,"base64":"/wA="}',
        'mutop:history:1798000000000-abc123': '#use "src/a.ml";;',
        'mutop:theme': 'dark',
      });
    });
    await tab.reload();
    await tab.page.keyboard.press('ArrowUp');
    await tab.page.keyboard.press('Enter');
    assert.equal(await tab.answer(), 'val a : string = "é"');
    assert.equal(await tab.enter('input_byte (open_in "b.bin");;'), '- : int = 255');
    await tab.see('Light');
  }),
);

test(
  'what a later version has stored is left alone',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.page.evaluate(() => {
      localStorage.clear();
      localStorage.setItem('mutop:version', '2');
    });
    await tab.reload();
    await tab.see('A newer mutop');
    await tab.enter('1;;');
    assert.deepEqual(await tab.page.evaluate(() => Object.keys(localStorage)), ['mutop:version']);
  }),
);

test(
  'full storage is reported, and the file still works',
  visit(async (visitor) => {
    const tab = await visitor.open();
    const big = `let size = "${'x'.repeat(1_900_000)}"`;
    await tab.add({ 'a.txt': big, 'b.txt': big, 'c.txt': big });
    await tab.see(/storage for mutop is full, so c.txt will be lost/);
    assert.equal(
      await tab.enter('in_channel_length (open_in "c.txt");;'),
      `- : int = ${big.length}`,
    );
    await tab.press('Delete');
    await tab.press('Delete');
    await tab.page.locator('.notice').waitFor({ state: 'detached' });
  }),
);

test(
  'refused storage is reported, and the page still works',
  visit(async (visitor) => {
    await visitor.context.addInitScript(() => {
      const get = () => {
        throw new DOMException('denied', 'SecurityError');
      };
      for (const name of ['localStorage', 'sessionStorage'])
        Object.defineProperty(window, name, { get });
    });
    const tab = await visitor.open();
    await tab.see('refuses to store');
    await tab.press('Run');
    assert.match(await tab.answer(), /val fib/);
  }),
);

test(
  'a dropped folder comes back in the download, without its build',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await dropFolder(tab, 'hw', { 'src/a.ml': 'let a = 1\r\n', '_build/a.o': '', '.git/HEAD': '' });
    const zip = await downloaded(tab, 'Download all');
    const files = unzipSync(zip);
    assert.deepEqual(Object.keys(files).sort(), ['first.ml', 'hw/src/a.ml']);
    assert.equal(Buffer.from(files['hw/src/a.ml'] ?? []).toString(), 'let a = 1\r\n');
    await tab.fill('Editor', 'edited');
    await tab.add({ 'back.zip': zip, 'huge.txt': 'x'.repeat(3 << 20) });
    await tab.see('huge.txt can’t be added');
    await tab.press('Keep both');
    await tab.see('a_mine.ml');
  }),
);

test(
  'a dune project builds, runs its tests and opens at the prompt',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await dropFolder(tab, 'hw', {
      'dune-project': '(lang dune 3.0)',
      'src/dune': '(library (name shapes))',
      'src/square.ml': 'let area side = side + side',
      'test/dune': '(test (name check) (libraries shapes ounit2))',
      'test/check.ml':
        'open OUnit2\nlet () = run_test_tt_main ("area" >:: fun _ -> assert_equal 9 (Shapes.Square.area 3))',
    });
    await tab.press('Test');
    assert.match(await tab.answer(), /FAILED: Cases: 1/);
    await tab.fill('Editor', 'let area side = let unused = 0 in side * side');
    await tab.page.locator('#problem').getByText('unused').waitFor();
    await tab.press('Build');
    assert.match(await tab.answer(), /unused variable/);
    await tab.fill('Editor', 'let area side = side * side');
    await tab.press('Test');
    assert.match(await tab.answer(), /The tests pass/);
    await tab.press('Open at the prompt');
    assert.equal(await tab.enter('Shapes.Square.area 4;;'), '- : int = 16');
  }),
);
