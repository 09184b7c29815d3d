import { additive, destructive, type Effect, effectsOn, quoted } from '../effect.js';
import { type Grant, granteeName, LEVEL_NAMES } from '../sharing/grant.js';
import type { FolderTree } from './folder-tree.js';

/** How the books of two states of a mailbox differ. */
export function bookEffects(before: FolderTree, after: FolderTree): Effect[] {
  return before.all
    .filter(({ isWellKnown }) => !isWellKnown)
    .flatMap(({ id, name, parentId }) => {
      const current = after.find(id);
      const subject = `The book ${quoted(before.pathOf(id))}`;
      if (!current) return effectsOn(subject, [destructive('is deleted')]);
      const move = `moves to ${quoted(after.pathOf(id))}`;
      return effectsOn(subject, [
        current.parentId === parentId
          ? current.name !== name && destructive(`is renamed ${quoted(current.name)}`)
          : (after.isInTrash(id) ? destructive : additive)(move),
      ]);
    });
}

/** How the grants of two states of a mailbox differ. Giving access is destructive too: what was read cannot be unread. */
export function grantEffects(before: readonly Grant[], after: readonly Grant[], folders: FolderTree): Effect[] {
  const byKey = (grants: readonly Grant[]): Map<string, Grant> =>
    new Map(grants.map((grant) => [`${grant.bookId} ${grant.grantee.id}`, grant]));
  const [old, current] = [byKey(before), byKey(after)];
  return [...new Map([...old, ...current])].flatMap(([key, { bookId, grantee }]) => {
    const level = current.get(key)?.level;
    const change = level
      ? `gives ${granteeName(grantee)} ${LEVEL_NAMES[level]}`
      : `loses its grant to ${granteeName(grantee)}`;
    const isKept = folders.find(bookId) !== undefined;
    return effectsOn(`The book ${quoted(folders.pathOf(bookId))}`, [
      isKept && level !== old.get(key)?.level && destructive(change),
    ]);
  });
}
