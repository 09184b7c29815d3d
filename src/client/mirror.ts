import { open, rename, rm, stat } from 'node:fs/promises';
import type { ContactListType } from '../formats/contract/types.generated.js';
import { roamingDocument } from '../formats/roaming/document.js';
import type { ContactStoreClient, SubscriptionOptions } from './types.js';

/** Replaces the file atomically, and keeps its permissions. */
async function replaceFile(file: string, list: ContactListType): Promise<void> {
  const temporaryFile = `${file}.${process.pid}.tmp`;
  const mode = await stat(file).then(
    (stats) => stats.mode,
    () => undefined,
  );
  try {
    const handle = await open(temporaryFile, 'w', mode);
    try {
      // The mode of open() is cut down by the umask.
      if (mode !== undefined) await handle.chmod(mode);
      await handle.writeFile(await roamingDocument(list));
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporaryFile, file);
  } catch (error) {
    await rm(temporaryFile, { force: true });
    throw new Error(`Cannot write ${file}: ${(error as Error).message}`, { cause: error });
  }
}

/** Resolves to the version written. */
export async function mirrorOnce(client: ContactStoreClient, file: string): Promise<number> {
  const { contactList } = await client.GetImListChanges();
  if (!contactList) throw new Error('The server sent no list.');
  await replaceFile(file, contactList);
  return contactList.deltaNum;
}

interface MirrorOptions extends Pick<SubscriptionOptions, 'onStateChange'> {
  readonly onWritten: (version: number) => void;
  readonly until: Promise<unknown>;
}

/** Keeps the file current until told to stop. Rejects if the subscription fails for good. */
export function mirror(
  client: ContactStoreClient,
  file: string,
  { onStateChange, onWritten, until }: MirrorOptions,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const subscription = client.contactListSubscription({
      cacheMs: 2 ** 31 - 1,
      async onNotification() {
        const list = await subscription.getList();
        await replaceFile(file, list);
        onWritten(list.deltaNum);
      },
      onStateChange(state, error) {
        onStateChange?.(state, error);
        if (state === 'Idle' && error) reject(error);
        else if (state === 'Idle') resolve();
      },
    });
    // A failure to subscribe also reaches onStateChange, which rejects.
    subscription.subscribe().catch(() => undefined);
    void until.then(() => subscription.unsubscribe());
  });
}
