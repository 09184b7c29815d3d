// XEP-0227 files, with a contact's state as words: its subscription, and then any of "ask", "approved" and "pending".

export const pendingRequest = (jid) => `<presence xmlns="jabber:client" type="subscribe" from="${jid}"/>`;

export function item(jid, state, name) {
  const attributes = [
    `subscription="${state.split(' ')[0]}"`,
    state.includes('ask') && 'ask="subscribe"',
    state.includes('approved') && 'approved="true"',
    name && `name="${name}"`,
  ];
  return `<item jid="${jid}" ${attributes.filter(Boolean).join(' ')}/>`;
}

/** Ann's roster, from states by JID. `items` goes into the roster as it is, and `after` follows the roster. */
export function roster(states, { items = '', after = '', name } = {}) {
  const entries = Object.entries(states);
  return `<server-data xmlns="urn:xmpp:pie:0"><host jid="example.com"><user name="ann">
    ${entries.map(([jid, state]) => (state.includes('pending') ? pendingRequest(jid) : '')).join('')}
    <query xmlns="jabber:iq:roster">${entries.map(([jid, state]) => item(jid, state, name)).join('')}${items}</query>
    ${after}</user></host></server-data>`;
}

/** The states in one of our exports, by JID. */
export const statesIn = (file) =>
  Object.fromEntries(
    [...file.matchAll(/<item jid="([^"]+)"[^>]* subscription="(\w+)"([^>]*)>/g)].map(([, jid, subscription, rest]) => {
      const words = [
        subscription,
        rest.includes('ask="subscribe"') && 'ask',
        rest.includes('approved="true"') && 'approved',
        file.includes(pendingRequest(jid)) && 'pending',
      ];
      return [jid, words.filter(Boolean).join(' ')];
    }),
  );
