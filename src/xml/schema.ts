import { type Library, libxml2 } from './libxml2.js';

/** Compiles XSDs that import each other, from their texts by file name. The validator is meant to be kept for good. */
export function compileSchema(files: ReadonlyMap<string, string>, entry: string): Library.XsdValidator {
  const library = libxml2();
  const buffers = Object.fromEntries([...files].map(([name, text]) => [name, Buffer.from(text)]));
  library.xmlRegisterInputProvider(new library.XmlBufferInputProvider(buffers));
  try {
    const source = library.XmlDocument.fromString(files.get(entry) ?? '', { url: entry });
    // The validator points into the source document's memory, so it keeps a reference to stop that being
    // garbage-collected.
    return Object.assign(library.XsdValidator.fromDoc(source), { source });
  } finally {
    library.xmlCleanupInputProvider();
  }
}
