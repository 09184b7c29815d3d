import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import { AddressBookClient } from '../support/book.mjs';
import { PASSWORD } from '../support/caller.mjs';
import { ROOT, serve, ucsOk } from '../support/command.mjs';
import { newStore } from '../support/stores.mjs';
import { needs, program, PYTHON, pythonModule, succeed } from '../support/tools.mjs';
import { startWorld } from '../support/world.mjs';
import { DIRECTORY } from './directory.mjs';
import { contentOf, JUDGES, SCHEMA } from './microsoft.mjs';
import { withMd4 } from './toolchains.mjs';

const ANN = 'ann@example.com';
const BOB = 'bob@example.com';
const ZOE = 'Zoë 𠮷田';
const CARD = {
  display_name: ZOE,
  given_name: 'Zoë',
  surname: '𠮷田',
  company_name: 'R&D <Labs>',
  department: 'Optics',
  job_title: 'Engineer',
  birthday: '1990-05-01',
  body: 'First line\nSecond line',
  categories: ['Friends', 'Work'],
  children: ['Kim'],
  badge: 42,
  email_addresses: [{ label: 'EmailAddress1', email: 'zoe@partner.example' }],
  phone_numbers: [{ label: 'MobilePhone', phone_number: '+1 425 555 0100' }],
  physical_addresses: [{ label: 'Home', street: '1 Rue Haute', city: 'Liège', zipcode: '4000' }],
};
const FOLDERS = [
  'Calendar',
  'Contacts',
  'Deleted Items',
  'Drafts',
  'IM Contact List',
  'Inbox',
  'Junk Email',
  'Outbox',
  'Quick Contacts',
  'Sent Items',
  'Tasks',
];
const TOP = '/Root/Top of Information Store';
const FILTERS = 'equal prefix substring email city category extended exists date not query'.split(' ');
const LIFE = ['CreatedEvent', 'ModifiedEvent', 'DeletedEvent'].map((type) => [type, true]);
const WITH_PHOTO = [true, [['ContactPicture.jpg', true, 'ffd8ffd9']]];
const guests = (...numbers) => numbers.map((number) => `Guest ${number}`);

/** What each step of exchangelib_contacts.py must see. They run in this order, on one mailbox. */
const STEPS = {
  folders: {
    tree: ['/Root/Deletions', '/Root/MyContacts', TOP, ...FOLDERS.map((name) => `${TOP}/${name}`)],
    inbox: 0,
    tasks: 0,
    notes: 'ErrorFolderNotFound',
  },
  create: CARD,
  listing: { all: [...guests(1, 2, 3, 4, 5), ZOE], slice: guests(5, 4), counts: [6, 6] },
  filtering: {
    ...Object.fromEntries(FILTERS.map((name) => [name, [ZOE]])),
    either: guests(4, 2),
    unsupported: 'ErrorUnsupportedPathForQuery',
  },
  update: {
    ...CARD,
    job_title: 'Director',
    department: null,
    badge: 43,
    phone_numbers: [{ label: 'HomePhone', phone_number: '555 0199' }],
    nickname: 'Zo',
    stale: 'ErrorIrresolvableConflict',
  },
  delete: { left: [...guests(1, 2), ZOE], again: 'ErrorItemNotFound' },
  people: {
    all: [ZOE, ...guests(2, 1)],
    query: [ZOE],
    directory: [["René O'Brien", 'Pilot']],
    whole: ['R&D <Labs>', 'zoe@partner.example', '555 0199'],
  },
  resolve: {
    user: ['rene@example.com', 'Pilot'],
    contact: ['zoe@partner.example'],
    several: ['bob@example.com', 'bridge@example.com', 'rene@example.com'],
    two: ['rene@example.com', 'crew@example.com'],
    nobody: ['ErrorNameResolutionNoResults'],
  },
  expand: {
    'all@example.com': [
      ['crew@example.com', 'PublicDL'],
      ['out@partner.example', 'OneOff'],
    ],
    'crew@example.com': [['rene@example.com', 'Mailbox']],
  },
  sync: {
    first: [...guests(1, 2), ZOE].map((name) => ['create', name]),
    next: { create: 'Guest 6', update: 'Host', delete: true },
    last: [],
    folders: FOLDERS,
  },
  pull: { seen: LIFE, resumed: LIFE, ended: 'ErrorSubscriptionNotFound' },
  stream: [['CreatedEvent', true]],
  books: { path: `${TOP}/Contacts/Customers`, moved: [['Ada'], 2], trash: ['Ada'], left: [] },
  distribution_list: {
    saved: ['Crew', [BOB, 'out@partner.example']],
    edited: ['Night crew', ['out@partner.example', 'sam@partner.example']],
  },
  photo: { attached: WITH_PHOTO, edited: WITH_PHOTO, detached: [false, []], created: WITH_PHOTO },
  sharing: {
    name: 'Relatives',
    grants: [[BOB, 'FullDetails', 'None']],
    seen: ['ErrorNonExistentMailbox', ['Kim'], 'ErrorNonExistentMailbox'],
  },
  delegate: { names: ['Kai'], found: ['Kai'], rights: [true, false], write: 'ErrorAccessDenied' },
  im_list: {
    contacts: ['Friend'],
    groups: { Favorites: [], 'Other Contacts': [], Tagged: [], Team: ['friend@example.com'] },
  },
};

/** Passes calls on to a server, and keeps the envelopes of its successful replies, those of a stream included. */
async function startTap(target) {
  const bodies = [];
  const tap = createServer((incoming, outgoing) => {
    const onward = httpRequest(target, {
      method: 'POST',
      headers: { ...incoming.headers, 'accept-encoding': 'identity' },
    });
    onward.on('response', (reply) => {
      const chunks = [];
      if (reply.statusCode === 200) bodies.push(chunks);
      reply.on('data', (chunk) => chunks.push(chunk)).pipe(outgoing.writeHead(reply.statusCode, reply.headers));
    });
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
  });
  await once(tap.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${tap.address().port}/EWS/Exchange.asmx`,
    replies: () =>
      bodies.flatMap((chunks) =>
        Buffer.concat(chunks)
          .toString()
          .split(/(?<=<\/Envelope>)/),
      ),
    close: () => tap.close().closeAllConnections(),
  };
}

/** Takes all the steps against a new `ucs serve`. */
async function takeSteps(scheme, flags = [], { tapped } = {}) {
  const db = await newStore();
  const { server: seeding, ann, bob } = await startWorld({ ...DIRECTORY, db });
  await ann.addContact('friend@example.com', 'Friend', await ann.addGroup('Team'));
  await new AddressBookClient(bob).add({ DisplayName: 'Kai' }, { Sensitivity: 'Private', DisplayName: 'Kai Private' });
  await seeding.close();
  await ucsOk(['book', 'share', BOB, 'Contacts', '--with', ANN, '--db', db]);
  const password = scheme === 'basic' ? PASSWORD : (await ucsOk(['app-password', 'create', ANN, '--db', db])).trim();
  const server = await serve(['--db', db, ...flags]);
  const tap = tapped && (await startTap(server.url));
  try {
    const script = join(ROOT, 'test/interop/exchangelib_contacts.py');
    const args = [script, (tap || server).url, ANN, password, 'sign_in', ...Object.keys(STEPS)];
    const env = { ...withMd4(), no_proxy: '127.0.0.1', COLLEAGUE_PASSWORD: PASSWORD };
    const { stdout } = await succeed(PYTHON, args, { env });
    return { seen: JSON.parse(stdout), replies: tap?.replies() };
  } finally {
    tap?.close();
    await server.stop();
  }
}

describe('exchangelib', function () {
  this.timeout(120_000);
  needs(pythonModule('exchangelib'));

  for (const [title, scheme, flags] of [
    ['with Basic', 'basic', []],
    ['with NTLM', 'NTLM', ['--ntlm']],
    ['with Digest', 'digest', ['--digest']],
    ['against a strict server', 'basic', ['--strict']],
  ]) {
    describe(title, () => {
      let seen;
      before(async () => ({ seen } = await takeSteps(scheme, flags)));

      for (const [step, expected] of Object.entries({ sign_in: [scheme, '15.1.2507.6'], ...STEPS }))
        it(step, () => expect(seen[step], JSON.stringify(seen[step])).to.deep.equal(expected));
    });
  }

  describe("and Microsoft's schema", () => {
    needs(SCHEMA, program('xmllint', 'libxml2-utils'));

    it('every reply that it gets is valid', async () => {
      const { replies } = await takeSteps('basic', [], { tapped: true });
      const names = replies.map((reply) => contentOf(reply).name);
      const verdicts = await JUDGES.libxml2(replies);
      expect(verdicts.filter((verdict) => verdict !== 'valid')).to.deep.equal([]);
      expect([...new Set(names)], 'kinds of reply').to.have.lengthOf(27);
    });
  });
});
