import { expect } from 'chai';
import { all, first } from '../../support/caller.mjs';
import { envelope, NS } from '../../support/envelope.mjs';
import { namespacesAt, parseXml } from '../../support/xml.mjs';
import { ANN, failureOf, publication, range, useUsers } from './user.mjs';

/** What an element says, whatever its prefixes. Text such as `q:qname` stands for a name, and is resolved. */
function meaningOf(element) {
  const scope = namespacesAt(element);
  const resolved = (text) =>
    text.replace(/(?:([\p{L}_][\p{L}\w.-]*):)?qname/gu, (_, prefix = '') => `{${scope.get(prefix) ?? ''}}`);
  return {
    name: `{${element.namespace}}${element.name}`,
    attributes: element.attributes
      .map(({ namespace, name, value }) => `{${namespace}}${name}=${resolved(value)}`)
      .sort(),
    text: resolved(element.text),
    children: element.children.map((child) => [child.textBefore, meaningOf(child)]),
  };
}

const meaningIn = (text, pick) => meaningOf(pick(parseXml(text)));

const isNote = ({ attributes }) => attributes.some(({ value }) => value === 'note');
const valueUnder = (holder) => (root) => all(root, holder).find(isNote).children[0];
const XSI = `xmlns:xsi="${NS.xsi}"`;
const REPLY_LIKE =
  '<m:ResponseCode>ErrorServerBusy</m:ResponseCode><m:MessageText>no</m:MessageText><u:Token>x</u:Token>' +
  '<u:ListVersion Version="9"/><u:Publisher Address="eve@example.com" Exists="true"/>';

/** Each value, and the declarations that the Envelope has for it. */
const VALUES = {
  'no namespace': ['<a b="c"><d/></a>'],
  'a default namespace': ['<a xmlns="urn:a"><b/><c xmlns=""><d/></c><e xmlns="urn:e"/></a>'],
  'an inherited default namespace': ['<a><b/><c xmlns=""/></a>', 'xmlns="urn:outer"'],
  'inherited prefixes': ['<p:a q:b="c"><q:d/><e/></p:a>', 'xmlns:p="urn:p" xmlns:q="urn:q"'],
  'the prefixes of the request': ['<m:a t:b="c"><u:d s:e="f">t:qname</u:d></m:a>'],
  'those prefixes rebound': [
    '<m:a xmlns:m="urn:1" xmlns:t="urn:2" xmlns:u="urn:3" xmlns:s="urn:4" t:b="s:qname"><u:c/></m:a>',
  ],
  'a prefix rebound further in': ['<p:a><p:b xmlns:p="urn:inner">p:qname</p:b><c>p:qname</c></p:a>', 'xmlns:p="urn:p"'],
  'a prefixed xsi:type': ['<a><b xsi:type="q:qname"/></a>', `${XSI} xmlns:q="urn:q"`],
  'an xsi:type in the default namespace': ['<p:a xmlns:p="urn:p" xsi:type="qname"/>', `${XSI} xmlns="urn:outer"`],
  'an xsi:type in no namespace': ['<p:a xmlns:p="urn:p" xsi:type="qname"/>', XSI],
  'a name in text, in the default namespace': ['<p:a xmlns:p="urn:p">qname</p:a>', 'xmlns="urn:outer"'],
  'names in text': ['<a b="/r-1:qname[é:qname]">q:qname</a>', 'xmlns:q="urn:q" xmlns:r-1="urn:r" xmlns:é="urn:e"'],
  'a prefix that only touches other text': ['<a>1-q:qname</a>', 'xmlns:q="urn:q"'],
  'xsi:nil': ['<a xsi:nil="true"/>', XSI],
  'xml:lang and spaces': ['<a xml:lang="fr" xml:space="preserve" b=" &#9;&#10;&#13; "> &#13;\n<c/>\t</a>'],
  'text that looks like an xml:id': ['<a b=\' xml:id="x"\'> xml:id="x"</a>'],
  'mixed content': ['<a>1<b>2</b>3<!-- <c> -->4<?pi <d>?>5<e/></a>'],
  CDATA: ['<a><![CDATA[<b>&amp;]]]]><![CDATA[>]]> ]]&gt; &amp;lt;</a>'],
  'closing tags as text': ['<a b="&quot;/>&lt;">&lt;/a>&lt;/u:Instance>&lt;/s:Body>&lt;/s:Envelope></a>'],
  'markup in a namespace': ['<a xmlns="urn:a?b&amp;c" xmlns:p="urn:p\'" p:d=""/>'],
  'unusual characters': ['<ü>\uFEFF😀\u2028\u0085 $&amp; $1 007</ü>'],
  'elements of a reply': [`<u:GetCategoriesResponse ResponseClass="Error">${REPLY_LIKE}</u:GetCategoriesResponse>`],
  'an envelope with a fault': [
    '<s:Envelope><s:Body><s:Fault><faultcode>s:qname</faultcode></s:Fault></s:Body></s:Envelope>',
  ],
  'a header of ours': ['<u:CallContext><u:User>eve@example.com</u:User></u:CallContext>'],
  'a roaming list': ['<contactList xmlns="http://schemas.microsoft.com/sip/types"><group/></contactList>'],
  "SOAP's references": ['<a id="x" href="#x"><b href="#y"/><multiRef id="y"/></a>'],
  "JavaScript's names": [
    '<__proto__ constructor="a"><attributes/><toString/><constructor:b xmlns:constructor="urn:c"/></__proto__>',
  ],
  'the prefix __proto__': ['<a xmlns:__proto__="urn:c"><__proto__:b/></a>'],
  'the deepest nesting': ['<a>'.repeat(60) + '</a>'.repeat(60)],
};

describe('published XML comes back with the same meaning', () => {
  const world = useUsers();

  for (const [name, [value, declarations = '']] of Object.entries(VALUES)) {
    it(`with ${name}`, async () => {
      const { ann, bob } = world;
      const request = envelope(
        `<u:PublishCategories><u:Publication Category="note" Instance="0" Container="200" Version="0">\n<!-- < -->${value} </u:Publication></u:PublishCategories>`,
      ).replace('<s:Envelope', `$& ${declarations}`);
      const meaning = meaningIn(request, valueUnder('Publication'));
      expect((await ann.caller.post(request)).outcome).to.equal('200 NoError');

      const read = await bob.raw('GetCategories', `<u:Publisher>${ANN}</u:Publisher><u:Category>note</u:Category>`);
      const around = first(read.root, 'GetCategoriesResponse').children.map(
        ({ namespace, name }) => `${namespace} ${name}`,
      );
      expect(around).to.deep.equal([`${NS.m} ResponseCode`, `${NS.u} Token`, `${NS.u} Publisher`]);
      expect(meaningIn(read.text, valueUnder('Instance'))).to.deep.equal(meaning);
      expect(meaningIn((await ann.raw('GetProvisioning')).text, valueUnder('Instance'))).to.deep.equal(meaning);
      expect(meaningIn((await ann.caller.post(request)).text, valueUnder('Current'))).to.deep.equal(meaning);
      expect(world.server.calls().map(({ responseCode }) => responseCode)).to.deep.equal([
        'NoError',
        'NoError',
        'NoError',
        'ErrorIrresolvableConflict',
      ]);

      const [{ $xml }] = await bob.instances(ANN, 'note');
      await bob.publish(publication('note', 200, $xml));
      const { response } = await failureOf(bob.publish(publication('note', 200, '<late/>')));
      const [again] = await ann.instances(bob.address, 'note');
      for (const typed of [$xml, response.Current[0].$xml, again.$xml])
        expect(meaningIn(typed, (root) => root)).to.deep.equal(meaning);
    });
  }

  function publishUnder(declarations, values) {
    const publications = values.map(
      (value, n) =>
        `<u:Publication Category="note" Instance="${n}" Container="200" Version="0">${value}</u:Publication>`,
    );
    const body = `<u:PublishCategories>${publications.join('')}</u:PublishCategories>`;
    return world.ann.caller.post(envelope(body).replace('<s:Envelope', `$& ${declarations}`));
  }

  it('a value takes only the declarations that it may use, each once, however many there are', async () => {
    const declarations = range(3000).map((n) => `xmlns:p${n}="urn:${n}"`);
    const reply = await publishUnder(declarations.join(' '), Array(500).fill('<a><p7:b/><p7:b/></a>'));
    expect(reply.outcome).to.equal('200 NoError');
    expect((await world.bob.instances(ANN, 'note'))[499].$xml).to.equal('<a xmlns:p7="urn:7"><p7:b/><p7:b/></a>');
  });

  it('a long namespace cannot be multiplied by the values that inherit it', async () => {
    const statusFor = async (count) =>
      (await publishUnder(`xmlns:p="urn:${'x'.repeat(10_000)}"`, Array(count).fill('<a>p:b</a>'))).status;
    expect([await statusFor(8), await statusFor(10)]).to.deep.equal([200, 413]);
  });

  it('the typed client lets no value close its Publication', async () => {
    const smuggled = '<a/></u:Publication><u:Publication Category="note" Instance="0" Container="100" Version="0"><b/>';
    expect((await failureOf(world.ann.publish(publication('note', 2, smuggled)))).message).to.include(
      'not well-formed',
    );
    expect(await world.ann.notes()).to.deep.equal([]);
  });
});
