import type { ListSnapshot } from '../contacts/model.js';
import type { Skipped } from '../contacts/transfer/portable-list.js';
import { roamingDocument } from '../roaming/document.js';
import { contactList } from '../roaming/from-list.js';
import { writeCsv } from './csv.js';
import { writeVcards } from './vcard.js';
import { writeXep0227 } from './xep0227.js';

export type ExportFormat = 'roaming' | 'vcard' | 'csv' | 'xep0227';

/** The file, and the contacts and groups that its format cannot hold. */
export async function writeList(
  format: ExportFormat,
  snapshot: ListSnapshot,
  owner: string,
): Promise<{ text: string; leftOut: Skipped[] }> {
  if (format === 'roaming') return { text: await roamingDocument(contactList(snapshot)), leftOut: [] };
  const used = new Set(snapshot.memberships.map(({ groupNumber }) => groupNumber));
  const leftOut: Skipped[] = snapshot.groups
    .filter(({ kind, number }) => kind === 'distribution' || (kind === 'user' && !used.has(number)))
    .map(({ name }) => ({ what: `the group ${name}`, reason: 'This format has only groups with members.' }));
  if (format === 'xep0227') return { text: writeXep0227(snapshot, owner, (skipped) => leftOut.push(skipped)), leftOut };
  return { text: format === 'csv' ? writeCsv(snapshot) : writeVcards(snapshot), leftOut };
}
