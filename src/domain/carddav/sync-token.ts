import type { ListVersion } from '../list/model.js';
import { Refusal } from '../refusal.js';
import type { Collection, SyncPosition } from './collection.js';

/** A client syncs from version `from` to version `to`. `from` is absent in the first sync, and `to` between syncs. */
export interface SyncState {
  readonly from?: Required<ListVersion>;
  readonly to?: Required<ListVersion>;
  /** The last step that was sent, in a sync of several pages. */
  readonly after?: SyncPosition;
}

const PREFIX = 'urn:unified-contact-store:sync:';
const VERSION = String.raw`(?:(\d{1,15})\|([^|]{0,40})|\|)`;
const STATE = new RegExp(String.raw`^([\w.-]+)\|${VERSION}\|${VERSION}(?:\|(\d)\|(\d{1,15})\|([\w+/]{1,32}))?$`);

export const invalidSyncToken = (): Refusal =>
  new Refusal('invalid', 'The sync token is too old, or is not one of this address book. Start again without it.', {
    code: 'ErrorInvalidSyncStateData',
    field: 'syncToken',
  });

/** Whether the text looks like a token of ours, valid or not. */
export const hasSyncTokenForm = (text: string): boolean => text.startsWith(PREFIX);

/** It holds only what the caller may know, so it is neither signed nor encrypted. */
export function encodeSyncToken({ id }: Collection, { from, to, after }: SyncState): string {
  const position = after ? [after.phase, after.version, after.id] : [];
  const text = [id, from?.version, from?.stamp, to?.version, to?.stamp, ...position].join('|');
  return PREFIX + Buffer.from(text).toString('base64url');
}

const versionOf = (version?: string, stamp?: string): Required<ListVersion> | undefined =>
  stamp === undefined ? undefined : { version: Number(version), stamp };

/** An empty token starts the first sync. */
export function decodeSyncToken(collection: Collection, token: string): SyncState {
  if (token === '') return {};
  const [, , from, fromStamp, to, toStamp, phase, version, id] =
    STATE.exec(Buffer.from(token.slice(PREFIX.length), 'base64url').toString()) ?? [];
  const state = {
    from: versionOf(from, fromStamp),
    to: versionOf(to, toStamp),
    after: id === undefined ? undefined : { phase: Number(phase), version: Number(version), id },
  };
  const isWhole = state.to !== undefined || (state.from !== undefined && !state.after);
  if (!isWhole || encodeSyncToken(collection, state) !== token) throw invalidSyncToken();
  return state;
}
