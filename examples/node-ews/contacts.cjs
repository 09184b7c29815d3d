// Adds a contact, then reads it back by its id. It uses nothing that Exchange lacks.
const EWS = require('node-ews');

const { EWS_URL, EWS_USER, EWS_PASSWORD } = process.env;
const ews = new EWS({ host: new URL(EWS_URL).origin, username: EWS_USER, password: EWS_PASSWORD, auth: 'basic' });
const header = { 't:RequestServerVersion': { attributes: { Version: 'Exchange2013' } } };

function check(reply) {
  if (reply.attributes.ResponseClass === 'Error') throw new Error(`${reply.ResponseCode}: ${reply.MessageText}`);
  return reply;
}

async function main() {
  const contact = { ImAddress: 'sip:zoe@example.com', DisplayName: 'Zoë 𠮷田' };
  const added = check(await ews.run('AddNewImContactToGroup', contact, header));
  const { Id } = added.Persona.Attributions.Attribution[0].SourceId.attributes;

  const found = check(await ews.run('GetImItems', { ContactIds: { ItemId: [{ attributes: { Id } }] } }, header));
  // Under Exchange's own WSDL, a single persona is not an array.
  const [persona] = [found.ImItemList.Personas.Persona].flat();
  console.log(`Contact: ${persona.DisplayName} <${persona.ImAddress}>`);
  for (const source of persona.Attributions.Attribution) {
    console.log(`Source ${source.Id}: ${source.SourceId.attributes.Id}`);
  }
  for (const name of persona.DisplayNames.StringAttributedValue) {
    console.log(`Name from source ${name.Attributions.Attribution.join(', ')}: ${name.Value}`);
  }

  // A request that breaks a rule of the list gets a reply. One that breaks the schema gets a fault.
  const refusal = await ews.run('AddImGroup', { DisplayName: 'Favorites' }, header);
  console.log(`Refusal: ${refusal.ResponseCode}`);
  try {
    await ews.run('AddImGroup', { DisplayName: '' }, header);
  } catch (error) {
    console.log(`Fault: ${error.root.Envelope.Body.Fault.detail.ResponseCode}`);
  }
}

main();
