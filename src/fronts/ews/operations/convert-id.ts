import type { AlternateIdType, IdFormatType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { resultPerItem } from './requests/batch.js';
import { choicesAt, readAt } from './requests/field-paths.js';
import { ownerOfId, resultsByMailbox } from './requests/mailboxes.js';
import { unsupported } from './requests/unsupported.js';

function ewsIdOf({ Format, Id }: AlternateIdType): string {
  if (Format === 'HexEntryId') return /^([\da-f]{2})+$/i.test(Id) ? Buffer.from(Id, 'hex').toString('base64') : Id;
  return Format === 'OwaId' ? Id.replace(/%2[BF]/gi, decodeURIComponent) : Id;
}

function inFormat(id: string, format: IdFormatType): string {
  if (format === 'HexEntryId') return Buffer.from(id, 'base64').toString('hex').toUpperCase();
  return format === 'OwaId' ? encodeURIComponent(id) : id;
}

/** Spells each id in another format. It reads no item. DavMail learns its user's address from the reply. */
export const convertId = operation('ConvertId', (call) => {
  const { SourceIds, DestinationFormat: Format } = call.request;
  return resultsByMailbox(
    call,
    choicesAt(SourceIds, 'SourceIds'),
    ([{ AlternateId }]) => AlternateId && ownerOfId({ Id: ewsIdOf(AlternateId) }),
    (mailbox, sources, indexes) =>
      resultPerItem(
        sources,
        ([source, path]) => {
          if (!source.AlternateId) throw unsupported(Object.keys(source).join(), path);
          const id = ewsIdOf(source.AlternateId);
          readAt(path, () => mailbox.ids.parse(id, 'source'));
          return { AlternateId: { Format, Id: inFormat(id, Format), Mailbox: mailbox.address } };
        },
        indexes,
      ),
  );
});
