import type * as Library from 'libxml2-wasm' with { 'resolution-mode': 'import' };

export type { Library };

let library: typeof Library | undefined;
let loading: Promise<void> | undefined;
let errorsToLocate = Infinity;

/** libxml2 is WebAssembly behind a top-level await, so it must be loaded once before anything is parsed. */
export function loadXmlParser(): Promise<void> {
  return (loading ??= load());
}

async function load(): Promise<void> {
  const { XmlErrorStruct } = await import('libxml2-wasm/lib/libxml2.mjs');
  // The binding works out a path for every error by counting siblings, which takes minutes when a megabyte of
  // siblings are all wrong. We report only the first error, so the others are denied their node.
  const nodeOf = XmlErrorStruct.node.bind(XmlErrorStruct);
  XmlErrorStruct.node = (error: number): number => (errorsToLocate-- > 0 ? nodeOf(error) : 0);
  library = await import('libxml2-wasm');
}

export function libxml2(): typeof Library {
  if (!library) throw new Error('Call loadXmlParser() before parsing XML.');
  return library;
}

/** Runs a parse or a validation in which only the first error gets an XPath, since each XPath is slow to work out. */
export function withPathForFirstErrorOnly<Result>(work: () => Result): Result {
  errorsToLocate = 1;
  try {
    return work();
  } finally {
    errorsToLocate = Infinity;
  }
}

/** The first real error of a failed parse or validation. Anything else is thrown on. */
export function firstError(error: unknown): Library.ErrorDetail {
  if (!(error instanceof libxml2().XmlLibError)) throw error;
  const detail = error.details.find(({ level }) => level > 1) ?? { message: error.message, level: 2, line: 1, col: 1 };
  // libxml2 quotes the value at fault, which may be as long as the request.
  // A parser's later lines quote the document. In a schema's message they are the rest of a value, and the cause.
  const lines = detail.message.trim().split('\n');
  const line = lines[0]?.startsWith("Element '") ? lines.join('\\n') : (lines[0] ?? '');
  // Shortens a long list of expected names by dropping the namespace that each repeats.
  const own = /^Element '(\{[^}]+\})/.exec(line)?.[1];
  const message = (own && line.length > 600 ? line.replaceAll(`, ${own}`, ', ') : line).replace(
    /^(.{400}).+(.{200})$/su,
    '$1…$2',
  );
  return { ...detail, message: /[.?!]$/.test(message) ? message : `${message}.` };
}
