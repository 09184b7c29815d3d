// The plain server: node-soap's own listener and writer over better-sqlite3, with our durability and our reply's
// fields, and with no authentication or validation. The Authorization header only names the mailbox.
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import Database from 'better-sqlite3';
import { listen } from 'soap';

interface Row {
  id: number;
  address: string;
  name: string;
}

const database = new Database(process.argv[2]);
database.exec(`
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = FULL;
  CREATE TABLE contacts (id INTEGER PRIMARY KEY, mailbox TEXT, address TEXT, name TEXT, UNIQUE (mailbox, address))`);
const insert = database.prepare<[string, string, string], Row>(
  'INSERT INTO contacts VALUES (NULL, ?, ?, ?) RETURNING *',
);
const select = database.prepare<[string], Row>('SELECT * FROM contacts WHERE mailbox = ?');

const itemId = (id: number): object => ({
  attributes: { Id: String(id).padStart(36, 'A'), ChangeKey: 'A'.repeat(16) },
});
const attributed = (Value: string): object => ({
  StringAttributedValue: { Value, Attributions: { Attribution: '0' } },
});
const persona = ({ id, address, name }: Row): object => ({
  PersonaId: { attributes: { Id: String(id).padStart(36, 'P') } },
  PersonaType: 'Person',
  CreationTime: '2026-01-01T09:00:00Z',
  DisplayName: name,
  DisplayNameFirstLast: name,
  DisplayNameLastFirst: name,
  FileAs: '',
  FileAsId: 'None',
  ImAddress: address,
  RelevanceScore: 2 ** 31 - 1,
  Attributions: {
    Attribution: {
      Id: '0',
      SourceId: itemId(id),
      DisplayName: 'Lync Contacts',
      IsWritable: false,
      IsQuickContact: true,
      IsHidden: false,
    },
  },
  DisplayNames: attributed(name),
  FileAsIds: attributed('None'),
  ImAddresses: attributed(address),
});

const SUCCESS = { attributes: { ResponseClass: 'Success' }, ResponseCode: 'NoError' };
const ExchangeServicePort = {
  AddNewImContactToGroup(
    request: { ImAddress: string; DisplayName: string },
    _: unknown,
    __: unknown,
    { headers }: IncomingMessage,
  ): object {
    const [row] = insert.all(headers.authorization ?? '', request.ImAddress, request.DisplayName);
    return { ...SUCCESS, Persona: row && persona(row) };
  },
  GetImItemList(_request: unknown, _: unknown, __: unknown, { headers }: IncomingMessage): object {
    const rows = select.all(headers.authorization ?? '');
    const group = {
      DisplayName: 'Other Contacts',
      GroupType: 'IPM.DistList.MOC.OtherContacts',
      ExchangeStoreId: itemId(0),
    };
    const Groups = { ImGroup: [{ ...group, MemberCorrelationKey: { ItemId: rows.map(({ id }) => itemId(id)) } }] };
    return { ...SUCCESS, ImItemList: { Groups, Personas: { Persona: rows.map(persona) } } };
  },
};

const uri = 'wsdl/services.wsdl';
const path = '/EWS/Exchange.asmx';
const server = createServer();
listen(server, {
  path,
  uri,
  xml: readFileSync(uri, 'utf8'),
  services: { ExchangeServices: { ExchangeServicePort } },
  enableChunkedEncoding: false,
  callback: () =>
    server.listen(0, '127.0.0.1', () =>
      console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`),
    ),
});
