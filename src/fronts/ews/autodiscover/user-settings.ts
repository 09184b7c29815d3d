import { AUTODISCOVER_NS } from '../../../formats/contract/autodiscover.js';
import { SERVER_VERSION } from '../../../formats/soap/server-version.js';
import { elementsOf, type XmlElement } from '../../../xml/element.js';
import { escapeXml } from '../../../xml/escape.js';
import { ENVELOPE_NS, NS, type SoapVersion } from '../../../xml/namespaces.js';
import type { DiscoveredUser, FindUser } from './discovered-user.js';

const SETTINGS = new Map<string, (found: DiscoveredUser) => string>([
  ['UserDisplayName', ({ name }) => name],
  ['AutoDiscoverSMTPAddress', ({ address }) => address],
  ['InternalEwsUrl', ({ endpoint }) => endpoint],
  ['ExternalEwsUrl', ({ endpoint }) => endpoint],
  ['EwsSupportedSchemas', () => 'Exchange2013, Exchange2013_SP1, Exchange2015, Exchange2016'],
]);

const outcome = (code: string, message: string): string =>
  `<ErrorCode>${code}</ErrorCode><ErrorMessage>${message}</ErrorMessage>`;

/** A setting that we lack is left out with no UserSettingError, since exchangelib gives up on any. */
function userResponse(found: DiscoveredUser | undefined, asked: ReadonlySet<string>): string {
  const settings = [...SETTINGS].flatMap(([name, valueOf]) =>
    found && asked.has(name)
      ? `<UserSetting i:type="StringSetting"><Name>${name}</Name><Value>${escapeXml(valueOf(found))}</Value></UserSetting>`
      : [],
  );
  return (
    `<UserResponse>${found ? outcome('NoError', 'No error.') : outcome('InvalidUser', 'There is no such user.')}` +
    `<RedirectTarget i:nil="true"/><UserSettingErrors/><UserSettings>${settings.join('')}</UserSettings></UserResponse>`
  );
}

/** Answers a valid GetUserSettings with a whole envelope. */
export async function userSettingsAnswer(request: XmlElement, version: SoapVersion, find: FindUser): Promise<string> {
  const texts = (wanted: string): string[] =>
    [...elementsOf(request)].filter(({ name }) => name === wanted).map(({ text }) => text.trim());
  const asked = new Set(texts('Setting'));
  const responses = [];
  for (const address of texts('Mailbox')) responses.push(userResponse(await find(address), asked));
  const { soap, addressing } = AUTODISCOVER_NS;
  const build = Object.entries(SERVER_VERSION).map(([name, value]) => `<h:${name}>${value}</h:${name}>`);
  return (
    `<s:Envelope xmlns:s="${ENVELOPE_NS[version]}" xmlns:a="${addressing}"><s:Header>` +
    `<a:Action>${soap}/Autodiscover/GetUserSettingsResponse</a:Action><h:ServerVersionInfo xmlns:h="${soap}">${build.join('')}</h:ServerVersionInfo>` +
    `</s:Header><s:Body><GetUserSettingsResponseMessage xmlns="${soap}"><Response xmlns:i="${NS.xsi}">${outcome('NoError', '')}` +
    `<UserResponses>${responses.join('')}</UserResponses></Response></GetUserSettingsResponseMessage></s:Body></s:Envelope>`
  );
}
