import { type Library, libxml2 } from './libxml2.js';

/** Compiles XSDs that import each other, from their texts by file name. The validator is meant to be kept for good. */
export function compileSchema(files: ReadonlyMap<string, string>, entry: string): Library.XsdValidator {
  const library = libxml2();
  const buffers = Object.fromEntries([...files].map(([name, text]) => [name, Buffer.from(text)]));
  library.xmlRegisterInputProvider(new library.XmlBufferInputProvider(buffers));
  try {
    const source = library.XmlDocument.fromString(files.get(entry) ?? '', { url: entry });
    // The validator points into its source, so it holds on to it against the garbage collector.
    return Object.assign(library.XsdValidator.fromDoc(source), { source });
  } finally {
    library.xmlCleanupInputProvider();
  }
}
