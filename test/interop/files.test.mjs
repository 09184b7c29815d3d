import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder } from '../support/command.mjs';
import { needs, outsideFolder, program, succeed } from '../support/tools.mjs';
import { ANN, operatorOf, samplePath } from '../support/transfers.mjs';
import { roster } from '../core/transfer/xmpp-roster.mjs';

const VCARDS = outsideFolder('VCARD_SAMPLES_DIR', "ez-vcard's sample cards");

async function annsStore() {
  const operator = await operatorOf();
  await operator.ok(['user', 'add', ANN]);
  return operator;
}

describe('cards as real programs write them', () => {
  needs(VCARDS);
  const EXPECTED = {
    'John_Doe_ANDROID.vcf': [
      'john.doe@company.com',
      'jane.doe@company.com',
      'tel:123456789',
      'tel:123456',
      'bob@company.com',
      'henry@company.com',
    ],
    'John_Doe_GMAIL.vcf': ['john.doe@ibm.com'],
    'John_Doe_MS_OUTLOOK.vcf': ['johny5@aol.com'],
    'gmail-list.vcf': ['asmithk@gmail.com', 'chrisy55d@yahoo.com', 'dwhite@gmail.com'],
    'outlook-2007.vcf': ['im@aim.com'],
    'rfc6350-example.vcf': ['simon.perreault@viagenie.ca'],
  };
  const FIELDS = {
    'John_Doe_GMAIL.vcf': {
      BusinessHomePage: 'http://www.ibm.com',
      SpouseName: 'Jenny',
      WeddingAnniversary: '1975-03-01T11:59:00Z',
    },
    'John_Doe_MS_OUTLOOK.vcf': { Department: 'Accounting', HomePostalCode: '12345', Birthday: '1980-03-22T11:59:00Z' },
    'outlook-2007.vcf': {
      OfficeLocation: 'TheOffice',
      BusinessFax: '(111) 555-3333',
      Callback: '(111) 555-4444',
      PostalAddressIndex: 'Business',
    },
    'rfc6350-example.vcf': {
      BusinessCity: 'Quebec',
      MobilePhone: '+1-418-262-6501',
      WeddingAnniversary: '2009-08-08T19:30:00Z',
    },
  };
  for (const [file, addresses] of Object.entries(EXPECTED)) {
    it(`${file} is imported`, async () => {
      const operator = await annsStore();
      expect(await operator.ok(['import', join(VCARDS.path, file), '--mailbox', ANN])).not.to.include(
        'no property of a card',
      );
      const { contacts } = await operator.json(['list', ANN]);
      expect(contacts.map(({ address }) => address)).to.have.members(addresses);
      expect(contacts.map(({ name }) => name).join()).not.to.match(/=[\dA-F]{2}|\uFFFD/);
      expect(await operator.ok(['import', join(VCARDS.path, file), '--mailbox', ANN])).not.to.match(
        /added [1-9]|filled in/,
      );
      const people = await operator.people();
      expect(people[0]).to.deep.include(FIELDS[file] ?? {});
      const other = await annsStore();
      await other.import(await operator.export('vcard'));
      expect(await other.people()).to.deep.equal(people);
    });

    it(`${file} is exported with every property`, async () => {
      const operator = await annsStore();
      const given = readFileSync(join(VCARDS.path, file), 'utf8');
      await operator.import(given, '--address-book');
      const namesIn = (text) => text.match(/^[\w.-]+(?=[;:])/gm);
      const written = namesIn(await operator.export('vcard'));
      const countOf = (names, name) => names.filter((each) => each === name).length;
      const names = namesIn(given.replace(/=\r?\n/g, ''));
      for (const name of new Set(names)) expect(countOf(written, name), name).to.be.at.least(countOf(names, name));
    });
  }
});

describe("Prosody's migrator", () => {
  needs(program('prosody-migrator', 'prosody'));

  it('reads our XEP-0227 into its own store, and writes one that we read', async () => {
    const ours = await annsStore();
    await ours.ok(['import', samplePath('DocItemSet.xml'), '--mailbox', ANN]);
    // Prosody's reader of XEP-0227 passes over `approved`.
    const states = ['none', 'none ask', 'to', 'to pending', 'from', 'from ask', 'both'];
    await ours.import(roster(Object.fromEntries(states.map((state, n) => [`c${n}@x.example`, state]))));
    const folder = scratchFolder();
    const [file, config, migrator] = [`${ANN}.xml`, 'config.lua', 'migrator.lua'].map((name) => join(folder, name));
    // The migrator has no option for the folder of XEP-0227 files, so a copy of it gets ours.
    const installed = (await succeed('sh', ['-c', 'command -v prosody-migrator'])).stdout.trim();
    writeFileSync(migrator, readFileSync(installed, 'utf8').replace(/^CFG_DATADIR=.*/m, `CFG_DATADIR='${folder}'`), {
      mode: 0o755,
    });
    writeFileSync(
      config,
      ['xep0227', 'internal']
        .map((type) => `${type} { type = "${type}"; hosts = { ["example.com"] = { "roster" } } }`)
        .join('\n'),
    );
    const migrate = (from, to) => succeed(migrator, ['--root', `--config=${config}`, from, to]);

    writeFileSync(file, await ours.export('xep0227'));
    await migrate('xep0227', 'internal');
    expect(readFileSync(join(folder, 'example%2ecom/roster/ann.dat'), 'utf8')).to.include('zoe@example.com');
    // Prosody adds a roster only to a user whom it has a file for.
    writeFileSync(
      file,
      '<server-data xmlns="urn:xmpp:pie:0"><host jid="example.com"><user name="ann"/></host></server-data>',
    );
    await migrate('internal', 'xep0227');
    const again = await operatorOf();
    await again.ok(['import', file]);
    expect(await again.export('xep0227')).to.equal(await ours.export('xep0227'));
  });
});
