import { expect } from 'chai';
import { ANN, fileOf, operatorOf, vcard } from '../../support/transfers.mjs';

describe('ucs book @slow', () => {
  let operator;
  beforeEach(async () => {
    operator = await operatorOf();
    await operator.ok(['user', 'add', ANN]);
  });
  const book = (command, ...args) => operator.ok(['book', command, ANN, ...args]);
  const counts = async () =>
    Object.fromEntries((await operator.json(['book', 'list', ANN])).map(({ path, contacts }) => [path, contacts]));
  const exported = async (...flags) =>
    (await operator.ok(['export', '--mailbox', ANN, ...flags])).match(/(?<=^FN:).*/gm)?.sort();
  const [ADA, BO] = [vcard('FN:Ada', 'IMPP:sip:ada@example.org', 'TITLE:Pilot'), vcard('FN:Bo', 'TEL:+15550100')];

  it('adds, renames, copies, moves, empties and removes books', async () => {
    expect(await book('add', 'Clients')).to.equal('Added the book Contacts/Clients.\n');
    await book('add', 'Europe', '--in', 'clients');
    await operator.import(ADA + BO, '--book', 'Europe');
    await book('rename', 'Clients', 'Customers');
    expect(await book('copy', 'Customers', 'Archive', '--in', '/')).to.equal(
      'Added the book Archive, with 2 contacts.\n',
    );
    const { status, stderr } = await operator.run(['book', 'empty', ANN, 'Europe']);
    expect(status).to.equal(1);
    expect(stderr).to.include('Contacts/Customers/Europe, Archive/Europe');
    expect(await book('empty', 'Archive/Europe')).to.equal('Moved 2 contacts to the trash.\n');
    expect(await book('remove', 'Customers')).to.equal('Moved the book to Deleted Items/Customers, with 2 contacts.\n');
    await book('move', 'Deleted Items/Customers/Europe', '--to', 'Contacts');
    expect(await book('empty', 'Deleted Items', '--hard')).to.equal('Deleted 2 contacts.\n');
    await book('remove', 'Archive', '--hard');
    expect(await counts()).to.deep.equal({ Contacts: 0, 'Contacts/Europe': 2 });
    expect(await operator.ok(['audit', 'list'])).to.include('removed book Archive');
    await operator.ok(['check']);
  });

  it('imports into one book and exports one, and otherwise takes all that are outside the trash', async () => {
    await operator.import(ADA);
    await operator.import(ADA + BO, '--book', 'Contacts/Clients');
    await operator.import(ADA + BO, '--book', 'Clients');
    await operator.import(BO);
    expect(await counts()).to.deep.equal({ Contacts: 1, 'Contacts/Clients': 2 });
    expect([await exported('--book', 'Contacts'), await exported('--format', 'vcard')]).to.deep.equal([
      ['Ada'],
      ['Ada', 'Ada', 'Bo'],
    ]);
    await book('remove', 'Clients');
    expect(await exported('--format', 'vcard')).to.deep.equal(['Ada']);
    const refused = await Promise.all([
      operator.run(['export', '--mailbox', ANN, '--book', 'Clients']),
      operator.run(['export', '--mailbox', ANN, '--book', 'Contacts', '--format', 'roaming']),
      operator.run(['import', fileOf(BO), '--mailbox', ANN, '--book', 'Deleted Items/Clients']),
    ]);
    expect(refused.map(({ status }) => status)).to.deep.equal([1, 2, 1]);
  });
});
