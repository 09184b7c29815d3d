import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'chai';
import openapiTypescript, { astToString } from 'openapi-typescript';
import { z } from 'zod';
import { ROOT, scratchFolder } from '../support/command.mjs';
import { JSON_OPERATIONS } from '../support/internals.mjs';
import { callJson, sampleJson, sendJson } from '../support/json.mjs';
import { populateMailbox } from '../support/sample-requests.mjs';
import { succeed } from '../support/tools.mjs';
import { useWorld } from '../support/world.mjs';

const MODULES = join(ROOT, 'test/interop/node_modules');

/** The steps of `viaSoap`. The compiler must also refuse the two calls that are wrong. */
const PROGRAM = `
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

export async function scenario(baseUrl: string, authorization: string) {
  const { POST } = createClient<paths>({ baseUrl, headers: { authorization } });
  const addGroup = async (DisplayName: string) =>
    (await POST('/api/v1/AddImGroup', { body: { DisplayName } })).data!.ImGroup!.ExchangeStoreId!;
  const add = async (ImAddress: string, DisplayName: string, GroupId?: { Id: string }) =>
    (await POST('/api/v1/AddNewImContactToGroup', { body: { ImAddress, DisplayName, GroupId } })).data!.Persona!
      .Attributions!.Attribution![0].SourceId;
  const [team, old] = [await addGroup('Team'), await addGroup('Old')];
  const [bond, zoe, gone] = [await add('sip:j@example.com', '007', team), await add('z@example.com', 'Zoë <&>', old), await add('g@example.com', 'G')];
  await POST('/api/v1/AddImContactToGroup', { body: { ContactId: zoe, GroupId: team } });
  await POST('/api/v1/TagImContact', { body: { ContactId: bond } });
  await POST('/api/v1/SetImGroup', { body: { GroupId: team, NewDisplayName: 'true' } });
  await POST('/api/v1/RemoveImGroup', { body: { GroupId: old } });
  await POST('/api/v1/RemoveContactFromImList', { body: { ContactId: gone } });
  await POST('/api/v1/AddDistributionGroupToImList', { body: { SmtpAddress: 'sales@example.com', DisplayName: 'Sales' } });
  // @ts-expect-error
  const mistyped = await POST('/api/v1/AddImGroup', { body: { DisplayName: 7 } });
  // @ts-expect-error
  await POST('/api/v1/AddImGroup', { body: {} });
  const { ImItemList } = (await POST('/api/v1/GetImItemList', { body: {} })).data!;
  return {
    field: mistyped.error?.Field,
    groups: ImItemList!.Groups!.ImGroup!.map((group) => ({
      name: group.DisplayName,
      members: group.MemberCorrelationKey?.ItemId?.map(({ Id }) => Id) ?? [],
    })),
    contacts: ImItemList!.Personas!.Persona!.map((persona) => ({
      id: persona.Attributions!.Attribution![0].SourceId.Id,
      name: persona.DisplayName,
      address: persona.ImAddress,
    })),
  };
}`;

async function viaSoap(caller) {
  const [team, old] = [await caller.addGroup('Team'), await caller.addGroup('Old')];
  const bond = await caller.addContact('sip:j@example.com', '007', team);
  const zoe = await caller.addContact('z@example.com', 'Zoë <&>', old);
  const gone = await caller.addContact('g@example.com', 'G');
  await caller.succeed('AddImContactToGroup', { ContactId: zoe, GroupId: team });
  await caller.succeed('TagImContact', { ContactId: bond });
  await caller.succeed('SetImGroup', { GroupId: team, NewDisplayName: 'true' });
  await caller.succeed('RemoveImGroup', { GroupId: old });
  await caller.succeed('RemoveContactFromImList', { ContactId: gone });
  await caller.addDistributionGroup('sales@example.com', 'Sales');
  return caller.list();
}

const withoutIds = ({ groups, contacts }) => ({
  groups: groups.map(({ name, members }) => [name, ...members.map((id) => contacts.find((one) => one.id === id).name)]),
  contacts: contacts.map(({ name, address }) => [name, address]),
});

describe('the OpenAPI document', () => {
  const world = useWorld();
  let document;
  beforeEach(async () => {
    document = (await sendJson(new URL('/api/v1/openapi.json', world.url), { method: 'GET' })).json;
  });

  it('is valid, names this server, and has every JSON operation', async () => {
    const validator = new Validator();
    expect(await validator.validate(structuredClone(document))).to.deep.equal({ valid: true });
    expect(validator.resolveRefs()).to.have.property('paths');
    expect(document.servers).to.deep.equal([{ url: new URL(world.url).origin }]);
    expect(Object.values(document.paths).map(({ post }) => post.operationId)).to.deep.equal(JSON_OPERATIONS);
  });

  it('gives a client that compiles, and that makes the same list as SOAP', async () => {
    const cwd = scratchFolder();
    symlinkSync(MODULES, join(cwd, 'node_modules'));
    writeFileSync(join(cwd, 'package.json'), '{"type":"module"}');
    writeFileSync(join(cwd, 'api.d.ts'), astToString(await openapiTypescript(document)));
    writeFileSync(join(cwd, 'scenario.ts'), PROGRAM);
    const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--typeRoots', scratchFolder()];
    await succeed(process.execPath, [join(MODULES, 'typescript/bin/tsc'), ...flags, 'scenario.ts'], { cwd });
    const { scenario } = await import(join(cwd, 'scenario.js'));
    const made = await scenario(document.servers[0].url, world.ann.authorization);
    const expected = withoutIds(await viaSoap(world.bob));
    expect(expected.groups).to.deep.include(['Tagged', '007']);
    expect(withoutIds(made)).to.deep.equal(expected);
    expect(withoutIds(await world.ann.list())).to.deep.equal(expected);
    expect(made.field).to.equal('DisplayName');
  });

  it('describes the real requests and replies of every operation, and its refusals', async () => {
    const definitions = JSON.parse(
      JSON.stringify(document.components.schemas).replaceAll('components/schemas', 'definitions'),
    );
    // A reference stands in an allOf only to have a description beside it.
    for (const { properties = {} } of Object.values(definitions))
      for (const [name, { allOf }] of Object.entries(properties)) if (allOf) properties[name] = allOf[0];
    function expectToFit(value, { $ref, content }) {
      const { schema } = (content ?? document.components.responses[$ref.split('/').at(-1)].content)['application/json'];
      const root = { $ref: schema.$ref.replace('components/schemas', 'definitions'), definitions };
      const check = z.fromJSONSchema(root, { defaultTarget: 'draft-7' });
      expect(check.safeParse(value).error?.issues, schema.$ref).to.equal(undefined);
      expect(check.safeParse({ ...value, ResponseClass: 7 }).success).to.equal(false);
    }
    const statuses = new Set();
    for (const name of JSON_OPERATIONS) {
      await world.server.reset();
      const request = sampleJson(name, await populateMailbox(world.ann));
      const { requestBody, responses } = document.paths[`/api/v1/${name}`].post;
      expectToFit(request, requestBody);
      // The second time, much is gone or there already.
      for (const body of [request, request, { Unknown: 1 }]) {
        const { status, json } = await callJson(world.ann, name, body);
        statuses.add(status);
        expectToFit(json, responses[status]);
      }
    }
    expect([...statuses]).to.have.members([200, 400, 404, 409]);
  });
});
