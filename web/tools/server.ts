// Serves `dist/` as the plainest static host would: in a subfolder, and with no special headers.

import { readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';

const TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export interface Site {
  address: string;
  server: Server;
}

/** The port 0 takes any that is free. */
export async function serve(port: number): Promise<Site> {
  const server = createServer(async (request, response) => {
    const [, file] = /^\/mutop\/([\w.]*)(\?.*)?$/.exec(request.url ?? '') ?? [];
    const name = file === '' ? 'index.html' : file;
    const contents = name ? await readFile(`dist/${name}`).catch(() => undefined) : undefined;
    const type = TYPES[extname(name ?? '')] ?? 'text/plain';
    response.writeHead(contents ? 200 : 404, { 'Content-Type': type }).end(contents);
  });
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  return { address: `http://localhost:${(server.address() as AddressInfo).port}/mutop/`, server };
}
