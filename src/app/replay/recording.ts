import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Credential } from '../../core/auth/credential.js';
import { readAnswer } from '../../core/auth/ntlm-messages.js';
import { asAddress } from '../../core/auth/user-name.js';
import { partsOf } from '../../formats/soap/envelope.js';
import { httpCredential } from '../../fronts/http/credentials.js';
import { digestParameters, digestUser } from '../../fronts/http/digest-header.js';
import { attributeOf, childNamed, childrenNamed, textIn, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { Connection } from './connection.js';
import { contextHeaders, partiesOf, secretsIn } from './credentials.js';
import { defaultStatus, fixtureText, isFault, type Message } from './fixture.js';
import { type Party, RecordedParties } from './recorded-parties.js';
import { Redactor } from './redactor.js';
import { readList } from './remote-list.js';
import { SCENARIO_FILE, type ScenarioSettings, type StepSettings } from './scenario.js';

type WellFormed = Extract<Message, { root: XmlElement }>;

export interface RecordedRequest {
  readonly message: WellFormed;
  readonly authorization?: string;
  readonly soapAction?: string;
}

/** Takes the reply to a request that the recording has seen. */
export type FinishStep = (status: number, reply: Message) => void;

/** Writes traffic down as a scenario. The folder is complete after every call. */
export class Recording {
  private readonly parties = new RecordedParties();
  private readonly listReads = new Map<Party, Promise<unknown>>();
  private readonly redactor = new Redactor();
  private readonly steps = new Map<string, Omit<StepSettings, 'caller'> & { caller: Party }>();

  constructor(
    private readonly folder: string,
    private readonly target: string,
    private readonly onProgress: (line: string) => void,
  ) {
    mkdirSync(folder, { recursive: true });
    if (readdirSync(folder).some((name) => name === SCENARIO_FILE || name.endsWith('.xml'))) {
      throw new Error(`${folder} holds a scenario already. Name a new or empty folder.`);
    }
  }

  get stepCount(): number {
    return this.steps.size;
  }

  /** Must end before the request is passed on, since it reads the list that the request may change. */
  async begin(request: RecordedRequest): Promise<FinishStep> {
    const { root } = request.message;
    const callerName = await this.identify(request);
    if (callerName === undefined) {
      return (status) => {
        if (status !== 401) this.onProgress('Not recorded: a call with no credentials.');
      };
    }
    const [mailbox] = partiesOf(root).mailboxes;
    const readError = await this.readStartingList(this.parties.named(mailbox ?? callerName), request);

    return (status, reply) => {
      // Most clients send each call once without credentials, or with half of an NTLM handshake.
      if (status === 401) return;
      if (!reply.root) {
        this.onProgress(`Not recorded: a reply with HTTP ${status} that is not one XML document.`);
        return;
      }
      if (readError && !isFault(reply))
        this.onProgress(`Could not read the starting list, so a replay will start empty. ${readError.message}`);
      const caller = this.parties.named(callerName);
      this.inferSeed(caller, this.parties.named(mailbox ?? callerName), root, reply);
      this.write(caller, request, status, reply);
    };
  }

  /** Returns a name for the caller, and keeps the call's secrets in order to hide them. */
  private async identify({ message: { root }, authorization }: RecordedRequest): Promise<string | undefined> {
    const credential = authorization === undefined ? undefined : await httpCredential(authorization);
    const secrets = secretsIn(root).filter(Boolean);
    if (credential?.kind === 'password') secrets.push(credential.password);
    if (credential?.kind === 'token') secrets.push(credential.token);
    const digest = digestParameters(authorization ?? '');
    const inHeader = digest ? digest.get('response') : authorization?.split(' ')[1];
    for (const secret of [...secrets, inHeader ?? '']) this.redactor.add(secret);

    const name = partiesOf(root).caller ?? (digest ? digestUser(digest) : userOf(credential));
    if (name !== undefined && !this.redactor.knows(name)) return name;
    return secrets[0] === undefined
      ? credential && 'another scheme'
      : createHash('sha256').update(secrets[0]).digest('hex');
  }

  /** Reads each list once, and queues its calls so that none changes it first. Resolves to the error, if any. */
  private readStartingList(owner: Party, { message, authorization }: RecordedRequest): Promise<Error | undefined> {
    const read = async (): Promise<undefined> => {
      if ((owner.sameAs ?? owner).list) return;
      if (/^(NTLM|Negotiate|Digest) /i.test(authorization ?? ''))
        throw new Error('A challenge can be answered only once.');
      this.parties.setStartingList(
        owner,
        await readList(new Connection(this.target, authorization, contextHeaders(message.root))),
      );
    };
    const turn = (this.listReads.get(owner) ?? Promise.resolve()).then(read).catch((error: unknown) => error as Error);
    this.listReads.set(owner, turn);
    return turn;
  }

  /** A reply shows what the caller may do, and what the directory holds. */
  private inferSeed(caller: Party, owner: Party, request: XmlElement, reply: WellFormed): void {
    const code = textIn(reply.root, 'ResponseCode');
    if (owner !== caller && (!isFault(reply) || code === 'ErrorNonExistentMailbox')) caller.impersonates = true;
    if (owner !== caller && !isFault(reply)) caller.sharesTenant = owner.sharesTenant = true;

    for (const publisher of childrenNamed(partsOf(reply.root).content, NS.u, 'Publisher')) {
      if (attributeOf(publisher, 'Exists') !== 'true') continue;
      const party = this.parties.named(attributeOf(publisher, 'Address') ?? '');
      party.publishes = party.sharesTenant = owner.sharesTenant = true;
    }

    const { content } = partsOf(request);
    if (content?.name !== 'AddDistributionGroupToImList' || childNamed(content, NS.m, 'DisplayName')) return;
    const [address, name] = [textIn(content, 'SmtpAddress')?.trim(), textIn(reply.root, 'DisplayName')];
    if (address !== undefined && name !== undefined && name !== address)
      this.parties.addDistributionList(owner, { address, name });
  }

  private write(caller: Party, { message, soapAction }: RecordedRequest, status: number, reply: WellFormed): void {
    const operation = /^\w{1,64}$/.exec(partsOf(message.root).content?.name ?? '')?.[0] ?? 'call';
    const name = `${String(this.steps.size + 1).padStart(4, '0')}-${operation}`;
    this.save(`${name}.response.xml`, fixtureText(this.redactor.envelope(reply.text)));
    this.save(`${name}.request.xml`, fixtureText(this.redactor.envelope(message.text)));
    this.steps.set(name, {
      caller,
      status: status === defaultStatus(reply) ? undefined : status,
      soapAction: isFault(reply) && soapAction?.includes(operation) === false ? soapAction : undefined,
    });
    const hide = (_: string, value: unknown): unknown =>
      typeof value === 'string' ? this.redactor.text(value) : value;
    this.save(SCENARIO_FILE, `${JSON.stringify(this.settings(), hide, 2)}\n`);
    if (this.redactor.foundInText)
      this.onProgress(
        `${name}: a password or token stood in ordinary text, and is now REDACTED. A replay may differ there.`,
      );
    this.redactor.foundInText = false;
    this.onProgress(`${name}: ${textIn(reply.root, 'ResponseCode') ?? `HTTP ${status}`}`);
  }

  private settings(): ScenarioSettings {
    const seed = this.parties.toSeed([...this.steps.values()].map(({ caller }) => caller));
    const steps = [...this.steps].flatMap(([name, step]) => {
      const address = this.parties.addressOf(step.caller);
      const settings = { ...step, caller: address === seed.users?.[0]?.address ? undefined : address };
      return Object.values(settings).some(Boolean) ? [[name, settings] as const] : [];
    });
    return { ...seed, steps: steps.length > 0 ? Object.fromEntries(steps) : undefined };
  }

  private save(name: string, text: string): void {
    const draft = join(this.folder, `.${name}.tmp`);
    writeFileSync(draft, text);
    renameSync(draft, join(this.folder, name));
  }
}

function userOf(credential: Credential | undefined): string | undefined {
  const answer = credential?.kind === 'ntlm' ? readAnswer(credential.message) : undefined;
  if (answer) return asAddress(`${answer.domain}\\${answer.user}`);
  return credential?.kind === 'password' ? asAddress(credential.user) : undefined;
}
