// Links that carry files and a phrase in their fragment, which a browser never sends to the host.
// `docs/web.md` gives the format.

import { zlibSync } from 'fflate';
import { type Contents, flawOfPath, fromBase64, pack, toBase64, unpack } from './contents';

const VERSION = 1;
const LONGEST_FRAGMENT = 500_000;
const LARGEST_UNPACKED = 2 << 20;
const MOST_FILES = 500;

export interface Shared {
  files: Map<string, Contents>;
  phrase: string;
}

/** Its message is a whole sentence for the user. */
export class LinkError extends Error {}

const TOO_LARGE = 'A link can hold at most 500 files and 2 MB of text, in 500,000 characters.';

/** The fragment, with its `#`. */
export function toFragment({ files, phrase }: Shared): string {
  const packed = [...files].map(([path, contents]) => ({ path, ...pack(contents) }));
  const json = new TextEncoder().encode(JSON.stringify({ files: packed, phrase }));
  const tooLarge = new LinkError(`That is too much for a link. ${TOO_LARGE}`);
  if (json.length > LARGEST_UNPACKED || files.size > MOST_FILES) throw tooLarge;
  const base64 = toBase64(zlibSync(json, { level: 9 }));
  const digits = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  if (digits.length > LONGEST_FRAGMENT) throw tooLarge;
  return `#v${VERSION}=${digits}`;
}

/** Fails with a `LinkError`. */
export async function fromFragment(fragment: string): Promise<Shared> {
  const [, version, digits = ''] = /^#v(\d+)=(.*)$/s.exec(fragment) ?? [];
  if (Number(version) > VERSION) {
    throw new LinkError('This link was made by a newer mutop than this page has.');
  }
  if (digits.length > LONGEST_FRAGMENT) throw oversized();
  try {
    const json = await inflate(fromBase64(digits.replaceAll('-', '+').replaceAll('_', '/')));
    return validated(JSON.parse(json));
  } catch (error) {
    if (error instanceof LinkError) throw error;
    throw new LinkError(
      'This link is damaged. Mail and chat programs sometimes cut a long link short: ask for it again, or for the files.',
    );
  }
}

function oversized(): LinkError {
  return new LinkError(`This link is too large to open. ${TOO_LARGE}`);
}

/** Checks the data's checksum, and gives up as soon as it has grown too large. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size += chunk.length;
      if (size > LARGEST_UNPACKED) controller.error(oversized());
      else controller.enqueue(chunk);
    },
  });
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  try {
    return await new Response(inflated.pipeThrough(limit)).text();
  } catch (error) {
    throw size > LARGEST_UNPACKED ? oversized() : error;
  }
}

function validated({ files, phrase }: { files?: unknown; phrase?: unknown }): Shared {
  if (!Array.isArray(files) || typeof phrase !== 'string') throw new Error('a field is missing');
  if (files.length > MOST_FILES) throw oversized();
  const shared: Shared = { files: new Map(), phrase };
  for (const file of files as { path?: unknown; text?: unknown }[]) {
    if (typeof file.path !== 'string' || flawOfPath(file.path)) throw new Error('a bad path');
    shared.files.set(file.path, unpack(file));
  }
  return shared;
}
