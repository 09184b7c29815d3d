import { AUTODISCOVER_NS as NS } from '../../../formats/contract/autodiscover.js';
import type { ResponseCodeType } from '../../../formats/contract/types.generated.js';
import { Fault } from '../../../formats/soap/fault.js';
import { textIn, type XmlElement } from '../../../xml/element.js';
import { escapeXml } from '../../../xml/escape.js';
import type { FindUser } from './discovered-user.js';

const document = (response: string): string => `<Autodiscover xmlns="${NS.plainResponse}">${response}</Autodiscover>`;

/** The error codes of plain-XML Autodiscover, by the EWS response code, which is the one that is logged. */
export const PLAIN_CODES: Partial<Record<ResponseCodeType, 600 | 601>> = {
  ErrorSchemaValidation: 600,
  ErrorIncorrectSchemaVersion: 601,
};

/** In this form an error comes with HTTP 200, and its own code. */
export function plainError(code: 500 | 600 | 601, message: string): string {
  return document(
    `<Response><Error><ErrorCode>${code}</ErrorCode><Message>${escapeXml(message)}</Message><DebugData/></Error></Response>`,
  );
}

/** Answers a valid request of the plain XML form. */
export async function plainAnswer(request: XmlElement, find: FindUser): Promise<string> {
  if (textIn(request, 'AcceptableResponseSchema')?.trim() !== NS.outlookResponse)
    throw new Fault('ErrorIncorrectSchemaVersion', `Only ${NS.outlookResponse} is served.`);
  const found = await find(textIn(request, 'EMailAddress') ?? '');
  // exchangelib recognizes an unknown address by this exact message.
  if (!found) return plainError(500, 'The e-mail address cannot be found.');
  const [address, name, endpoint] = [escapeXml(found.address), escapeXml(found.name), escapeXml(found.endpoint)];
  // EXCH is for clients inside a network and EXPR for those outside. SIPE reads ASUrl from the first.
  const protocols = ['EXCH', 'EXPR'].map(
    (type) => `<Protocol><Type>${type}</Type><ASUrl>${endpoint}</ASUrl><EwsUrl>${endpoint}</EwsUrl></Protocol>`,
  );
  return document(
    `<Response xmlns="${NS.outlookResponse}">` +
      `<User><DisplayName>${name}</DisplayName><AutoDiscoverSMTPAddress>${address}</AutoDiscoverSMTPAddress></User>` +
      `<Account><AccountType>email</AccountType><Action>settings</Action>${protocols.join('')}</Account></Response>`,
  );
}
