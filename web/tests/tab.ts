// The page in a browser's tab, driven as a user would. Each step waits for what the page shows.

import assert from 'node:assert/strict';
import type { Browser, BrowserContext, BrowserContextOptions, Page } from 'playwright-core';
import { launch } from '../tools/browser';
import { type Site, serve } from '../tools/server';

/** Only a test that fails waits this long. */
const PATIENCE = 60_000;

let started: Promise<[Browser, Site]> | undefined;

export async function shutDown(): Promise<void> {
  const [browser, site] = (await started) ?? [];
  await browser?.close();
  site?.server.close();
}

/** A browser profile of its own, with nothing stored. */
export class Visitor {
  /** Uncaught errors, and requests to other sites. */
  readonly faults: string[] = [];

  private constructor(
    readonly context: BrowserContext,
    readonly address: string,
  ) {
    context.setDefaultTimeout(PATIENCE);
    context.on('weberror', (error) => this.faults.push(String(error.error())));
    context.on('request', (request) => {
      if (!request.url().startsWith(address)) this.faults.push(request.url());
    });
  }

  static async arrive(options: BrowserContextOptions = {}): Promise<Visitor> {
    started ??= Promise.all([launch(), serve(0)]);
    const [browser, site] = await started;
    return new Visitor(await browser.newContext(options), site.address);
  }

  async open(fragment = ''): Promise<Tab> {
    const tab = new Tab(await this.context.newPage());
    await tab.page.goto(this.address + fragment);
    await tab.idle();
    return tab;
  }
}

/** Makes a test's body of `steps`, which get a new visitor. */
export function visit(
  steps: (visitor: Visitor) => Promise<void>,
  options?: BrowserContextOptions,
): () => Promise<void> {
  return async () => {
    const visitor = await Visitor.arrive(options);
    try {
      await steps(visitor);
      assert.deepEqual(visitor.faults, []);
    } finally {
      await visitor.context.close();
    }
  };
}

export class Tab {
  constructor(readonly page: Page) {}

  async idle(): Promise<void> {
    await this.page.locator('#log[aria-busy=false]').waitFor({ state: 'attached' });
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.idle();
  }

  /** Replaces all that the prompt or the editor holds. */
  async fill(field: 'Prompt' | 'Editor', text: string): Promise<void> {
    await this.page.getByRole('textbox', { name: field, exact: true }).focus();
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  async text(field: 'Prompt' | 'Editor'): Promise<string> {
    const lines = this.page
      .getByRole('textbox', { name: field, exact: true })
      .locator('.cm-line:not(:has(.cm-placeholder))');
    return (await lines.allTextContents()).join('\n');
  }

  /** Enters a phrase, and doesn't wait for its answer. */
  async begin(phrase: string): Promise<void> {
    await this.fill('Prompt', phrase);
    await this.page.keyboard.press('Enter');
  }

  async enter(phrase: string): Promise<string> {
    await this.begin(phrase);
    return this.answer();
  }

  /** All that was said to the latest entry, once that has ended. */
  async answer(): Promise<string> {
    await this.idle();
    const last = this.page.locator('.exchange:has(.echo)').last();
    return (await last.locator('> :not(.echo, button)').allTextContents()).join('').trimEnd();
  }

  async press(name: string): Promise<void> {
    await this.page.getByRole('button', { name, exact: true }).last().click();
  }

  async see(text: string | RegExp): Promise<void> {
    await this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  async add(files: Record<string, string | Buffer>): Promise<void> {
    const chosen = Object.entries(files).map(([name, contents]) => ({
      name,
      mimeType: 'text/plain',
      buffer: Buffer.from(contents),
    }));
    await this.page.locator('#chosen-files').setInputFiles(chosen);
  }

  paths(): Promise<string[]> {
    return this.page
      .locator('#files button')
      .evaluateAll((all: HTMLElement[]) => all.map((each) => each.title));
  }
}
