/**
 * Signalled when a credential or a right may have ended, so that every process checks its open calls again. It takes
 * the id of a user, or of a tenant for a change that concerns all its users.
 */
export const accessSignal = (id: string): string => `access ${id}`;
