import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { EFFORT, SEED } from '../../support/mutations.mjs';
import {
  AddressBook,
  EMAIL_FIELDS,
  IM_FIELDS,
  imKeyOf,
  listAddressOf,
  PHONE_FIELDS,
  PLACES,
  POSTAL_PARTS,
  Store,
} from '../../support/internals.mjs';
import { ANN, operatorOf } from '../../support/transfers.mjs';

const PIECES = [...'abZé😀ß,;:\\"\'=+-@\t\n ', '\\n', 'END:VCARD', 'x'.repeat(40)];
const text = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 })
  .map((pieces) => pieces.join(''))
  .filter((each) => each.trim());
const words = fc.uniqueArray(
  text.map((each) => each.trim()),
  { minLength: 1, maxLength: 3 },
);
const address = fc.oneof(
  fc.tuple(fc.constantFrom('', 'sip:', 'xmpp:'), fc.nat(40)).map(([scheme, n]) => `${scheme}p${n}@x.example`),
  fc.constant('nick name'),
);
const date = fc
  .date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true })
  .map((day) => `${day.toISOString().slice(0, 10)}T11:59:00Z`);
const each = (fields, value) => fields.map((field) => fc.tuple(fc.constant(field), value));

const TEXT_FIELDS =
  'NamePrefix GivenName MiddleName Surname Generation Nickname FileAs CompanyName Department JobTitle Profession OfficeLocation Manager AssistantName SpouseName BusinessHomePage Body';
const SET = '00020329-0000-0000-c000-000000000046';
const CHOICES = {
  BodyType: ['HTML'],
  Culture: ['de-CH'],
  FileAsMapping: ['LastCommaFirst', 'Empty'],
  Importance: ['Low', 'High'],
  ItemClass: ['IPM.Contact.Customer'],
  PostalAddressIndex: PLACES,
  ReminderDueBy: ['2030-01-02T03:04:05Z'],
  ReminderIsSet: ['true', 'false'],
  ReminderMinutesBeforeStart: ['0', '15'],
  Sensitivity: ['Personal', 'Private', 'Confidential'],
  EmailAddress1MailboxType: ['Contact'],
  [`x:Long:${SET}:##1`]: ['9007199254740993'],
  [`x:String:${SET}:Blank`]: ['', ' \r\n'],
};
const field = fc.oneof(
  ...each(
    [
      ...TEXT_FIELDS.split(' '),
      ...PHONE_FIELDS,
      ...PLACES.flatMap((place) => POSTAL_PARTS.map((part) => place + part)),
    ],
    text,
  ),
  ...each([...EMAIL_FIELDS, ...IM_FIELDS], address).map((arbitrary) => ({ arbitrary, weight: 2 })),
  ...each(['Birthday', 'WeddingAnniversary'], date),
  ...each(['Categories', 'Children', 'Companies', `x:StringArray:${SET}:#-7`], words),
  ...each(['Subject', 'Initials', 'Mileage', 'x:String:tag:#26624', `x:String:${SET}:a;"b\\`], text),
  ...Object.entries(CHOICES).flatMap(([name, values]) => each([name], fc.constantFrom(...values))),
);
const person = fc.record({
  name: text,
  fields: fc.array(field, { maxLength: 25, size: 'max' }).map(Object.fromEntries),
  group: fc.option(fc.constantFrom('Other Contacts', 'Favorites', 'a;b,c')),
});

async function fill(db, people) {
  const store = await Store.open(db);
  const owner = await store.accounts.add(ANN);
  await store
    .mailbox(owner, { name: 'operator', operation: 'test' })
    .change(async (list) => {
      for (const [n, { name, fields, group }] of people.entries()) {
        const { id } = await new AddressBook(list).create('contact', { ...fields, DisplayName: `${name}${n}` });
        const key = imKeyOf(listAddressOf(fields));
        if (group && key && !(await list.rows.contactByKey(key)))
          await list.addToGroup(id, ((await list.groupNamed(group)) ?? (await list.addGroup(group))).id);
      }
    })
    .finally(() => store.close());
}

describe('an address book that is exported @slow', () => {
  for (const format of ['vcard', 'csv']) {
    it(`comes back from ${format} as it was (seed ${SEED})`, async function () {
      this.timeout(120_000 * EFFORT);
      const property = fc.asyncProperty(fc.array(person, { minLength: 150, maxLength: 150 }), async (people) => {
        const [source, target] = [await operatorOf(), await operatorOf()];
        await fill(source.db, people);
        await fill(target.db, []);
        const { stdout, stderr } = await source.run(['export', '--mailbox', ANN, '--format', format]);
        expect(stderr).to.equal('');
        if (format === 'csv')
          expect(
            parse(stdout, { bom: true })
              .flat()
              .filter((cell) => /^\s*[=+@-]/.test(cell)),
          ).to.deep.equal([]);
        expect(await target.import(stdout)).to.include('skipped 0');
        const [sent, received] = [await source.people(), await target.people()];
        for (const [index, one] of sent.entries()) expect(received[index], JSON.stringify(one)).to.deep.equal(one);
        expect(received).to.have.length(sent.length);
        for (const store of [source, target])
          expect(await store.import(stdout))
            .to.include('already there 150 contacts')
            .and.not.include('did not take');
      });
      await fc.assert(property, { seed: SEED, numRuns: 3 * EFFORT, endOnFailure: true });
    });
  }
});
