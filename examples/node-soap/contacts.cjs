// Adds a contact, then adds a phone contact and removes it again.
const soap = require('soap');

function check([reply]) {
  if (reply.attributes.ResponseClass === 'Error') throw new Error(`${reply.ResponseCode}: ${reply.MessageText}`);
  return reply;
}

async function main() {
  const { EWS_URL, EWS_USER, EWS_PASSWORD } = process.env;
  const ews = await soap.createClientAsync(`${EWS_URL}?wsdl`);
  const CallContext = { User: EWS_USER, Password: EWS_PASSWORD };
  ews.addSoapHeader({ CallContext }, '', 'u', 'urn:unified-contact-store:v1');

  const { Persona: persona } = check(
    await ews.AddNewImContactToGroupAsync({ ImAddress: 'sip:zoe@example.com', DisplayName: 'Zoë 𠮷田' }),
  );
  console.log(`Contact: ${persona.DisplayName} <${persona.ImAddress}>`);
  for (const source of persona.Attributions.Attribution) {
    console.log(`Source ${source.Id}: ${source.SourceId.attributes.Id}`);
  }
  for (const name of persona.DisplayNames.StringAttributedValue) {
    console.log(`Name from source ${name.Attributions.Attribution.join(', ')}: ${name.Value}`);
  }

  const { Persona: phone } = check(
    await ews.AddNewTelUriContactToGroupAsync({
      TelUriAddress: 'tel:+1-425-555-0100',
      ImContactSipUriAddress: 'sip:zoe@example.com',
      ImTelephoneNumber: '425 555 0100',
    }),
  );
  console.log(`Phone: ${phone.OtherTelephones.PhoneNumberAttributedValue[0].Value.Number}`);
  check(await ews.RemoveContactFromImListAsync({ ContactId: phone.Attributions.Attribution[0].SourceId }));

  // A request that breaks a rule of the list gets a reply. One that breaks the schema gets a fault.
  const [refusal] = await ews.AddImGroupAsync({ DisplayName: 'Favorites' });
  console.log(`Refusal: ${refusal.ResponseCode}`);
  try {
    await ews.AddImGroupAsync({ DisplayName: '' });
  } catch (error) {
    console.log(`Fault: ${error.root.Envelope.Body.Fault.detail.ResponseCode}`);
  }
}

main();
