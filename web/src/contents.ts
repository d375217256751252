// What a file holds, and what it may be called.

/** Text if it is UTF-8, and otherwise its bytes as they came. */
export type Contents = string | Uint8Array;

/** Contents in JSON, as storage and links hold them. */
export type Packed = { text: string } | { base64: string };

export function toContents(bytes: Uint8Array): Contents {
  try {
    if (bytes.includes(0)) return bytes;
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return bytes;
  }
}

export function toBytes(contents: Contents): Uint8Array {
  return typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
}

export function areEqual(one: Contents | undefined, other: Contents | undefined): boolean {
  if (typeof one !== 'object' || typeof other !== 'object') return one === other;
  return one.length === other.length && one.every((byte, index) => byte === other[index]);
}

export function pack(contents: Contents): Packed {
  return typeof contents === 'string' ? { text: contents } : { base64: toBase64(contents) };
}

/** Throws if `packed` is not what `pack` gives. */
export function unpack(packed: { text?: unknown; base64?: unknown }): Contents {
  if (typeof packed.text === 'string') return packed.text;
  if (typeof packed.base64 === 'string') return fromBase64(packed.base64);
  throw new Error('a file has no contents');
}

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < bytes.length; start += 0x4000) {
    binary += String.fromCharCode(...bytes.subarray(start, start + 0x4000));
  }
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** Why `path` can't name a file, if it can't. */
export function flawOfPath(path: string): string | undefined {
  if (path.trim() === '') return 'A file needs a name.';
  if (path.length > 300) return 'That name is too long.';
  if (/[\p{Cc}\p{Cs}\\]/u.test(path))
    return 'A name can’t hold a backslash or a control character.';
  if (path.split('/').some((part) => ['', '.', '..'].includes(part))) {
    return 'Write a name such as a.ml, or src/a.ml for a file in a folder.';
  }
  return undefined;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
