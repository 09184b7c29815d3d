import type { ContactFields } from '../../domain/book/contact-fields.js';
import { lineText } from './content-line.js';
import { fieldLines } from './field-lines.js';
import { type StoredForms, VERSION_4_ENTRY } from './lines-to-keep.js';
import { updatedLines } from './updated-lines.js';
import { inVersion, type Version } from './versions.js';
import { converted } from './write.js';

/**
 * The lines of an item that would lose something by being converted to `version` and back. A client that writes such a
 * line as it was served has not changed it, so the stored one stays.
 */
export function storedFormsOf(before: ContactFields, version: Version, isSamePhoto: boolean): StoredForms {
  const forms = new Map<string, string[]>();
  if (!before.VCardLines || (version === '3.0' && !before.VCardLines.includes(VERSION_4_ENTRY))) return forms;
  for (const line of updatedLines(before, fieldLines(before))) {
    const { keptVersion = version, field } = line;
    if (keptVersion === version || (field === 'PhotoId' && !isSamePhoto)) continue;
    const stored = converted(line, keptVersion);
    const served = inVersion(stored, version);
    if (lineText(inVersion(served, keptVersion)) !== lineText(stored))
      forms.set(lineText(served), [...(forms.get(lineText(served)) ?? []), lineText(stored)]);
  }
  return forms;
}
