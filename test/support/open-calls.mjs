// Every call that can stay open, found in the XSDs, and the changes that give each of them something to deliver.
import { textOf } from './caller.mjs';
import { envelope, impersonation } from './envelope.mjs';
import { loadContract } from './internals.mjs';

const contract = await loadContract();
const fieldsOf = (name) => contract.messagesOf(name).request.type.fields.map((field) => field.name);

export const OPEN_CALLS = [...contract.operations.keys()].filter((name) =>
  fieldsOf(name).some((field) => field === 'WaitSeconds' || field === 'ConnectionTimeout'),
);

/** The value of each field that an open call may have, given the mailbox and a function that reads its present state. */
const VALUES = {
  Publisher: ({ mailbox }) => mailbox,
  SinceVersion: async ({ read }) => textOf(await read(), 'Version'),
  Token: async ({ read }) => textOf(await read(), 'Token'),
  WaitSeconds: () => 120,
  ConnectionTimeout: () => 2,
  async SubscriptionIds({ call }) {
    const events = '<t:EventTypes><t:EventType>CreatedEvent</t:EventType></t:EventTypes>';
    const terms = `<m:StreamingSubscriptionRequest SubscribeToAllFolders="true">${events}</m:StreamingSubscriptionRequest>`;
    const id = textOf(await call(`<m:Subscribe>${terms}</m:Subscribe>`), 'SubscriptionId');
    return `<t:SubscriptionId>${id}</t:SubscriptionId>`;
  },
};

const actingFor = (bridge, mailbox) => async (body) => {
  const reply = await bridge.post(envelope(body, impersonation(mailbox)));
  if (reply.code !== 'NoError') throw new Error(`${body}: ${reply.message}`);
  return reply.root;
};

/** The Body of a call that waits for the next change of a mailbox. `bridge` is a Caller who may impersonate. */
export async function waitingRequest(name, bridge, mailbox) {
  const { prefix } = contract.messagesOf(name).request;
  const element = (tag, content) => `<${prefix}:${tag}>${content}</${prefix}:${tag}>`;
  const call = actingFor(bridge, mailbox);
  let content = '';
  const read = () => call(element(name, content));
  for (const field of fieldsOf(name))
    if (VALUES[field]) content += element(field, await VALUES[field]({ mailbox, call, read }));
  return element(name, content);
}

/** Changes the list, the containers, the publications and the subscribers of a mailbox. */
export async function changeEverything(bridge, mailbox) {
  const call = actingFor(bridge, mailbox);
  await call('<m:AddNewImContactToGroup><m:ImAddress>changed@example.org</m:ImAddress></m:AddNewImContactToGroup>');
  await call(
    '<u:SetContainerMembers><u:Container Id="300"><u:Add Type="user" Value="changed@example.org"/></u:Container></u:SetContainerMembers>',
  );
  await call(
    '<u:PublishCategories><u:Publication Category="note" Instance="0" Container="200" Version="0"><changed/></u:Publication></u:PublishCategories>',
  );
  await actingFor(bridge, bridge.address)(`<u:GetCategories><u:Publisher>${mailbox}</u:Publisher></u:GetCategories>`);
}
