import { expect } from 'chai';
import { Store } from '../../support/internals.mjs';
import { ANN, fileOf, operatorOf, sample } from '../../support/transfers.mjs';

const LYNC = sample('containers.xml');
const DEFAULTS = { 100: ['federated'], 200: ['sameEnterprise'] };
const IMPORTED = {
  100: ['federated', 'publicCloud'],
  300: ['bob@example.com', 'sameEnterprise'],
  305: ['zoe@example.com'],
  32000: ['eve@example.com', 'spam.example'],
};

const user = (name) => ({ type: 'user', value: `${name}@example.com` });
const container = (id, content = '') => `<Container ContainerNumber="${id}">${content}</Container>`;
const member = (name) => `<UserMember Member="${name}@example.com"/>`;
const ocs = (...containers) =>
  `<HomedResources><HomedResource UserAtHost="${ANN}"><Containers>${containers.join('\n')}</Containers></HomedResource></HomedResources>`;
const xmpp = (content) => sample('xep0227.xml').replace('</user>', `${content}$&`);
const notesOf = ({ skipped, kept }) => [...skipped, ...kept].map(({ what, reason }) => `${what}. ${reason}`);

describe('blocks and levels in files @slow', () => {
  let ann;
  beforeEach(async () => {
    ann = await operatorOf();
    await ann.ok(['user', 'add', ANN]);
  });

  const take = async (content, ...flags) => (await ann.json(['import', fileOf(content), ...flags])).mailboxes[0];
  const rollBack = () => ann.ok(['migration', 'rollback', ANN]);

  /** The containers that were added or have members. */
  async function levels(of = ann) {
    const { containers } = await of.json(['privacy', ANN]);
    return Object.fromEntries(
      containers
        .filter(({ name, members }) => name === null || members.length > 0)
        .map(({ id, members }) => [id, members.map(({ type, value }) => value || type).sort()]),
    );
  }

  async function asAnn(work) {
    const store = await Store.open(ann.db);
    const [owner, actor] = [await store.accounts.get(ANN), { name: ANN, operation: 'test' }];
    await work(store.mailbox(owner, actor), store.privacy(owner, actor)).finally(() => store.close());
  }
  const change = (work) => asAnn((mailbox) => mailbox.change(({ containers }) => work(containers)));

  it("takes Lync's containers into a new mailbox, once, as the dry run says", async () => {
    await ann.ok(['user', 'remove', ANN]);
    const dry = await take(LYNC, '--dry-run');
    const first = await take(LYNC);
    expect(first)
      .to.deep.equal(dry)
      .and.deep.include({
        createdMailbox: true,
        added: { contacts: 2, groups: 0 },
        members: { added: 6, blocked: 2, alreadyThere: 1 },
        containers: { added: 1 },
      });
    expect(notesOf(first)).to.deep.equal([
      'everyone in container 0. Containers 0 to 2 take no members.',
      '1 publication in container 2. Only the members of a container are imported.',
      'user eve@example.com in container 300. The file also has it in 32000, which counts.',
    ]);
    expect(await take(LYNC)).to.deep.include({ members: { added: 0, blocked: 0, alreadyThere: 7 } });
    expect(await levels()).to.deep.equal(IMPORTED);
    expect(await ann.json(['migration', 'status', ANN])).to.have.nested.property('0.imports', 1);
  });

  it('counts members in the report, also with --address-book, and takes them back', async () => {
    expect(await ann.import(LYNC, '--address-book')).to.include(
      'added 2 contacts, 0 groups, 6 container members and 1 container; blocked 2;',
    );
    expect(await levels()).to.deep.equal(IMPORTED);
    expect(await rollBack()).to.include('took back 2 contacts, 0 groups, 6 container members and 1 container;');
    expect(await levels()).to.deep.equal(DEFAULTS);
  });

  it('reads other spellings of a member, and names what it cannot take', async () => {
    const report = await take(
      ocs(
        container(400, '<Members><Member UserAtHost="a@x.example"/><Member Uri="sip: b@x.example"/></Members>'),
        container(400, '<Member> c@x.example </Member><Member Domain="d.example"/><Domain>e.example</Domain>'),
        container(400, '<member type="DOMAIN" value="f.example"/><Member Type="everyone"/><Member>g.example</Member>'),
        container(300, '<UserMember Member="nobody"/><UserMember/><Member Type="team" Value="x"/><Note/>'),
        container(40000, member('far')),
        container('many', member('lost')),
        '<Container ContainerNumber="310" AllowPublicCloud="maybe" AllowRobots="1"/>',
      ),
    );
    expect(await levels()).to.deep.equal({
      ...DEFAULTS,
      310: [],
      400: [
        'a@x.example',
        'b@x.example',
        'c@x.example',
        'd.example',
        'e.example',
        'everyone',
        'f.example',
        'g.example',
      ],
    });
    expect(report.skipped.map(({ what }) => what)).to.have.members([
      'user nobody in container 300',
      'user in container 300',
      'team x in container 300',
      '<Note> in container 300',
      'container 40000',
      'user far@example.com in container 40000',
      'the container "many" and all in it',
      'AllowPublicCloud of container 310',
      'AllowRobots of container 310',
    ]);
  });

  it('fills the limits with blocks first, and names the rest', async () => {
    const crowd = Array.from({ length: 4998 }, (_, index) => member(`u${index}`)).join('');
    const added = Array.from({ length: 33 }, (_, index) => container(500 + index));
    const file = ocs(container(300, crowd), ...added, container(32000, member('eve')));
    const dry = await take(file, '--dry-run');
    expect(await take(file)).to.deep.equal(dry);
    expect(notesOf(dry)).to.deep.equal([
      'user u4997@example.com in container 300. The containers are at their limit of 5000 members.',
      'container 532. The mailbox is at its limit of 32 added containers.',
    ]);
    expect((await levels())[32000]).to.deep.equal(['eve@example.com']);
  });

  it('leaves a member where the store has it, through a rollback too', async () => {
    await change(async (containers) => {
      await containers.add(200, user('bob'));
      await containers.add(400, { type: 'sameEnterprise', value: '' });
    });
    const before = await levels();
    const dry = await take(LYNC, '--dry-run');
    expect(await take(LYNC)).to.deep.equal(dry);
    expect(notesOf(dry)).to.include.members([
      'user bob@example.com in container 300. The store has it in 200, where it stays.',
      'sameEnterprise in container 300. The store has it in 400, where it stays.',
    ]);
    expect(await rollBack()).to.include('took back 2 contacts');
    expect(await levels()).to.deep.equal(before);
  });

  it('keeps in a rollback what the user has moved or published since', async () => {
    await take(LYNC);
    await take(ocs(container(306), container(307)));
    await change((containers) => containers.add(306, user('zoe')));
    await asAnn((_, privacy) =>
      privacy.change((publications) =>
        publications.publish([
          { category: 'note', instance: 0, container: 307, version: 0, value: '<note/>', expireType: 'static' },
        ]),
      ),
    );
    expect(await rollBack()).to.include('kept 0 contacts, 0 groups, 1 container member and 2 containers');
    expect(await levels()).to.deep.equal({ ...DEFAULTS, 306: ['zoe@example.com'], 307: [] });
  });

  it('takes back imports in a row that changed only containers', async () => {
    for (const name of ['eve', 'mal']) await take(ocs(container(32000, member(name))));
    await take(LYNC);
    await rollBack();
    expect(await levels()).to.deep.equal(DEFAULTS);
  });

  it('enrols in privacy mode only those whom the file gives no level', async () => {
    await change((containers) => containers.setPrivacyMode(true));
    await take(xmpp('<blocklist xmlns="urn:xmpp:blocking"><item jid="zoe@example.com"/></blocklist>'));
    expect(await levels()).to.deep.include({ 200: ['bob@example.com', 'sameEnterprise'], 32000: ['zoe@example.com'] });
    await rollBack();
    expect(await levels()).to.deep.equal(DEFAULTS);
  });

  it("reads XMPP's block list and default privacy list, with the roster, as one list", async () => {
    const file = xmpp(`
      <blocklist xmlns="urn:xmpp:blocking"><item jid="eve@x.example/phone"/><item jid="spam.example"/><item/></blocklist>
      <query xmlns="jabber:iq:privacy">
        <list name="usual">
          <item type="jid" value="mal@x.example" action="deny" order="1"><message/></item>
          <item type="group" value="Équipe" action="deny" order="2"/>
          <item type="jid" value="pal@x.example" action="allow" order="3"/>
          <item action="allow" order="4"/>
        </list>
        <list name="holiday"><item type="jid" value="bob@example.com" action="deny" order="1"/></list>
        <default name="usual"/>
      </query>`).replace('</host>', '<user name="cy"><query xmlns="jabber:iq:roster"/></user>$&');
    const { mailboxes, totals } = await ann.json(['import', fileOf(file)]);
    expect(totals).to.include({ mailboxes: 2, contacts: 2, members: 3 });
    expect(await levels()).to.deep.equal({ ...DEFAULTS, 32000: ['eve@x.example', 'mal@x.example', 'spam.example'] });
    expect(mailboxes[0].skipped.map(({ what }) => what)).to.have.members([
      'the incoming subscription of zoe@example.com',
      'the resource of eve@x.example/phone',
      'domain in container 32000',
      'the kinds of stanza denied to mal@x.example',
      'the privacy rule "deny group Équipe"',
      'the privacy rule "allow jid pal@x.example"',
      'the privacy list holiday',
    ]);
  });

  it('takes no roster whose blocks are cut off', async () => {
    const cut = xmpp('<blocklist xmlns="urn:xmpp:blocking"><item jid="CUT').split('CUT')[0];
    expect((await ann.run(['import', fileOf(cut)])).stderr).to.include('cut off');
    expect(await ann.people()).to.deep.equal([]);
  });

  it('says in an export what it cannot hold, and carries blocks in XEP-0227', async () => {
    const leftOut = async (format) => (await ann.run(['export', '--mailbox', ANN, '--format', format])).stderr;
    expect(await leftOut('roaming')).to.equal('');
    await take(LYNC);
    for (const format of ['roaming', 'vcard', 'csv', 'xep0227']) {
      const notes = await leftOut(format);
      expect(notes).to.include('left out the privacy level of').and.include('the added container 305');
      expect(notes.includes('the block of domain spam.example, user eve@example.com')).to.equal(format !== 'xep0227');
    }
    const other = await operatorOf();
    await other.ok(['import', fileOf(await ann.export('xep0227'))]);
    expect(await levels(other)).to.deep.equal({ ...DEFAULTS, 32000: IMPORTED[32000] });
  });
});
