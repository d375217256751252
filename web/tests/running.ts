// Running phrases: their answers, Stop, input, floods of output, and the loss of the engine.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Tab, type Visitor, visit } from './tab';

/** Has each engine's worker run `code` first. A service worker would serve the original. */
async function tamper(visitor: Visitor, code: string): Promise<void> {
  await visitor.context.route('**/engine.js', async (route) => {
    await route.fulfill({
      contentType: 'text/javascript',
      body: `${code};${await (await route.fetch()).text()}`,
    });
  });
}

async function stop(tab: Tab, phrase: string): Promise<void> {
  await tab.begin(phrase);
  await tab.press('Stop');
  assert.match(await tab.answer(), /Interrupted\.$/, phrase);
}

async function readsLines(tab: Tab): Promise<void> {
  await tab.begin('print_string "name? "; let name = read_line () in name, read_int ();;');
  await tab.see('name? ');
  for (const line of ['Zoë', '7']) {
    await tab.page.getByLabel('Input for the program').fill(line);
    await tab.page.keyboard.press('Enter');
  }
  assert.equal(await tab.answer(), 'name? Zoë\n7\n- : string * int = ("Zoë", 7)');
}

test(
  'integers have 63 bits, and recursion goes a million deep',
  visit(async (visitor) => {
    const tab = await visitor.open();
    assert.equal(
      await tab.enter('max_int, 1 lsl 40, Sys.word_size;;'),
      '- : int * int * int = (4611686018427387903, 1099511627776, 64)',
    );
    await tab.enter('let rec depth n = if n = 0 then 0 else 1 + depth (n - 1);;');
    assert.equal(await tab.enter('depth 1_000_000;;'), '- : int = 1000000');
    assert.match(await tab.enter('depth (-1);;'), /^Stack overflow/);
    assert.equal(
      await tab.enter('let rec go n = if n = 0 then 0 else go (n - 1) in go 20_000_000;;'),
      '- : int = 0',
    );
  }),
);

test(
  'no index or length wraps around at 32 bits',
  visit(async (visitor) => {
    const tab = await visitor.open();
    const cases = {
      '[|1|].(1 lsl 32)': /index out of bounds/,
      '"a".[1 lsl 32]': /index out of bounds/,
      'Array.sub [|1; 2|] 1 ((1 lsl 32) - 1)': /Invalid_argument/,
      "Bytes.fill (Bytes.create 2) 1 ((1 lsl 32) - 1) 'a'": /Invalid_argument/,
      'Array.make ((1 lsl 32) + 1) 0': /Out of memory/,
      'Bytes.create ((1 lsl 32) + 1)': /Out of memory/,
      "Array.length (Array.make 70_000 0), String.length (String.make 70_000 'a')": /70000, 70000/,
    };
    for (const [phrase, answer] of Object.entries(cases))
      assert.match(await tab.enter(`${phrase};;`), answer);
  }),
);

test(
  'source that is nested thousands deep is answered',
  visit(async (visitor) => {
    const tab = await visitor.open();
    const depth = 3000;
    const phrases = [
      `${'('.repeat(depth)}${depth}${')'.repeat(depth)}`,
      `List.length [${'0; '.repeat(depth)}]`,
      `0${' + 1'.repeat(depth)}`,
      `let x = 0 in ${'let x = x + 1 in '.repeat(depth)}x`,
      `${'match 0 with _ -> if false then 0 else '.repeat(depth)}${depth}`,
    ];
    for (const phrase of phrases)
      assert.equal(await tab.enter(`${phrase};;`), `- : int = ${depth}`, phrase.slice(0, 30));
  }),
);

test(
  'Stop ends every kind of runaway, and keeps the bindings',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.enter('let kept = ref 0;;');
    await stop(tab, 'while true do incr kept done;;');
    await stop(tab, 'let rec l = 1 :: l in l = l;;');
    await stop(tab, 'read_line ();;');
    await stop(tab, 'Unix.sleep 1000;;');
    await tab.enter('#calculus equational;;');
    await stop(tab, 'Let Rec spin x = spin x In spin 0;;');
    await tab.enter('#calculus ocaml;;');
    assert.equal(await tab.enter('!kept > 0;;'), '- : bool = true');
  }),
);

test(
  'Stop ends a long check, and the checker goes on working',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.enter('let kept = ref [];;');
    const doubling = `let f x = (x, x) in ${'let f x = f (f x) in '.repeat(30)}kept := [true]`;
    await tab.begin(`${doubling};;`);
    await tab.page.keyboard.press('Control+c');
    assert.match(await tab.answer(), /Interrupted/);
    assert.equal(await tab.enter('kept := [1]; !kept;;'), '- : int list = [1]');
  }),
);

test(
  'a program reads lines, to the end of its input',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await readsLines(tab);
    await tab.begin('read_line ();;');
    await tab.press('End of input');
    assert.match(await tab.answer(), /^Exception: End_of_file/);
  }),
);

test(
  'an alarm interrupts a loop',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.enter('Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> raise Exit));;');
    const start = 'Unix.setitimer ITIMER_REAL {it_value = 0.05; it_interval = 0.}';
    assert.equal(
      await tab.enter(`try ignore (${start}); while true do () done with Exit -> 1;;`),
      '- : int = 1',
    );
  }),
);

test(
  'without suspension, Stop and input go through the service worker',
  visit(async (visitor) => {
    const forget = 'delete WebAssembly.Suspending; delete WebAssembly.promising';
    await visitor.context.addInitScript(forget);
    await tamper(visitor, forget);
    const tab = await visitor.open();
    await tab.page.waitForFunction(() => navigator.serviceWorker.controller);
    await tab.enter('let kept = 1;;');
    await stop(tab, 'while true do () done;;');
    await readsLines(tab);
    assert.equal(await tab.enter('kept;;'), '- : int = 1');
  }),
);

test(
  'a flood of output keeps its start and its end',
  visit(async (visitor) => {
    const tab = await visitor.open();
    const answer = await tab.enter('for i = 1 to 300_000 do print_int i; print_newline () done;;');
    assert.match(answer, /^1\n2\n3\n.*characters left out.*\n299999\n300000\n- : unit = \(\)$/s);
    assert.ok(answer.length < 300_000);
    for (const text of ['"x"', '"\\n"', "(String.make 10_000_000 'y')"]) {
      await tab.begin(`while true do print_string ${text}; prerr_string "e"; flush_all () done;;`);
      await tab.page.locator('.exchange').last().getByText('left out').waitFor();
      await tab.press('Stop');
      assert.ok((await tab.answer()).length < 400_000);
    }
  }),
);

test(
  'a restart is announced, and the earlier entries can be run again',
  visit(
    async (visitor) => {
      // The clock's zone is asked for by one function only, which so stands in for a panic.
      await tamper(
        visitor,
        'Date.prototype.getTimezoneOffset = () => { throw new Error("broken") }',
      );
      const tab = await visitor.open();
      await tab.enter('let kept = 1;;');
      assert.match(await tab.enter('Unix.localtime 0.;;'), /had to restart.*broken/s);
      assert.match(await tab.enter('kept;;'), /Unbound value kept/);
      await tab.press('Run the earlier entries again');
      assert.equal(await tab.enter('kept;;'), '- : int = 1');
      assert.match(await tab.enter('exit 3;;'), /ended, with the status 3/);
      assert.equal(await tab.enter('1;;'), '- : int = 1');
    },
    { serviceWorkers: 'block' },
  ),
);

test(
  'Restart ends a runaway and forgets the bindings',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.begin('let lost = 1;; while true do () done;;');
    await tab.see('Running');
    await tab.press('Restart');
    assert.match(await tab.enter('lost;;'), /Unbound value lost/);
  }),
);

test(
  'the site works offline after one visit',
  visit(async (visitor) => {
    const tab = await visitor.open();
    await tab.page.waitForFunction(() => navigator.serviceWorker.controller);
    await visitor.context.route('**/*', (route) => route.abort());
    await visitor.context.setOffline(true);
    await tab.reload();
    assert.equal(await tab.enter('6 * 7;;'), '- : int = 42');
  }),
);
