import type { IncomingHttpHeaders } from 'node:http';

// The clients that need other answers than the RFCs give.

/** It starts a sync afresh only after a 400. The other two are its builds under other names. */
export const isThunderbird = (headers: IncomingHttpHeaders): boolean =>
  /\b(Thunderbird|Betterbird|Icedove)\b/i.test(headers['user-agent'] ?? '');

/** Contacts of macOS 10.14 sends sync tokens that no server issued, and never gets past their refusal. */
export const isMacContacts = (headers: IncomingHttpHeaders): boolean =>
  /AddressBook(Core)?\/|\b(macOS|Mac[+ _]OS[+ _]X)\//.test(headers['user-agent'] ?? '');

/** iOS garbles a line that has a semicolon within a quoted parameter. macOS is taken to read vCards alike. */
export const isApple = (headers: IncomingHttpHeaders): boolean =>
  isMacContacts(headers) || /\b(iOS|iPadOS|dataaccessd)\//i.test(headers['user-agent'] ?? '');
