// The service worker. It keeps the site for use offline, and holds the mailboxes of `inbox.ts`.

import { MAILBOXES } from '../protocol';

declare const self: ServiceWorkerGlobalScope;
/** Filled in by the build: the site's files, and a digest of their contents. */
declare const SITE: { files: string[]; digest: string };

interface Mailbox {
  signals: unknown[];
  wake?: () => void;
}

/** Several copies of the site may share an origin, each in its own folder. */
const FAMILY = `mutop ${self.registration.scope} `;
const CACHE = FAMILY + SITE.digest;

const mailboxes = new Map<string, Mailbox>();

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll(SITE.files.map((file) => new Request(file, { cache: 'no-cache' })));
}

/** Runs once no tab uses an older version, so none is left with a mixture of two. */
async function activate(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function cached(request: Request, name: string): Promise<Response> {
  const cache = await caches.open(CACHE);
  return (await cache.match(name === '' || name === 'index.html' ? './' : name)) ?? fetch(request);
}

/** A POST leaves a signal. A GET takes all that there are, and may wait for the first. */
async function correspond(request: Request, name: string, wait: number): Promise<Response> {
  const signal: unknown = request.method === 'POST' ? await request.json() : undefined;
  const mailbox = mailboxes.get(name) ?? { signals: [] };
  mailboxes.set(name, mailbox);
  if (signal) {
    mailbox.signals.push(signal);
    mailbox.wake?.();
    return new Response();
  }
  if (mailbox.signals.length === 0 && wait > 0) {
    await new Promise<void>((resolve) => {
      mailbox.wake = resolve;
      setTimeout(resolve, wait);
    });
  }
  return Response.json(mailbox.signals.splice(0));
}

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(activate()));
self.addEventListener('fetch', (event) => {
  const address = new URL(event.request.url);
  const name = (address.origin + address.pathname).slice(self.registration.scope.length);
  if (!address.href.startsWith(self.registration.scope)) return;
  event.respondWith(
    name.startsWith(MAILBOXES)
      ? correspond(event.request, name, Number(address.searchParams.get('wait')))
      : cached(event.request, name),
  );
});
