import { writeFileSync } from 'node:fs';
import type { ContractVersion } from '../../formats/contract/versions.js';
import { loadXmlParser } from '../../xml/libxml2.js';
import { urlFor, withFixtureEndpoint } from './autodiscover.js';
import { compareReplies, type Difference } from './compare.js';
import { isRepeatableRead, needsVersion1, replyFormOf, writesAsVersion1, writesFields } from './contract-version.js';
import { partiesOf, withoutCredentials } from './credentials.js';
import { defaultStatus, fixtureText, isFault, type Message, readMessage, refusalText, toMessage } from './fixture.js';
import { IdMap } from './id-map.js';
import { IgnoredPaths } from './ignored-paths.js';
import { seedRemoteList } from './remote-list.js';
import { loadScenario, type Scenario, type Step } from './scenario.js';
import {
  connectRemoteTarget,
  type Participants,
  type RemoteServer,
  type ReplayTarget,
  startLocalTarget,
} from './target.js';

export const DEFAULT_CALLER = 'ann@example.com';

export interface ReplayOptions {
  /** Without it, each scenario gets a server of its own, in memory. */
  readonly remote?: RemoteServer;
  /** An empty store for that server, in place of memory. */
  readonly db?: string;
  readonly strict?: boolean;
  /** Rewrite the expected replies that differ. */
  readonly update?: boolean;
  readonly ignored?: IgnoredPaths;
  /** Sees each reply as the server sent it. */
  readonly onReply?: (step: Step, reply: Buffer) => void;
}

export interface StepResult {
  readonly name: string;
  /** The expected reply. */
  readonly file: string;
  readonly outcome: 'passed' | 'failed' | 'updated';
  readonly difference?: Difference;
  readonly hints: readonly string[];
  readonly seconds: number;
}

export interface ScenarioResult {
  readonly folder: string;
  readonly steps: readonly StepResult[];
  /** Why the scenario could not be run to its end. */
  readonly error?: string;
}

interface LoadedStep extends Step {
  readonly caller: string | null;
  readonly request: Message;
  readonly expected: Message;
}

/** Runs one folder's steps in order, and compares each reply with the expected one. */
export async function replayScenario(folder: string, options: ReplayOptions = {}): Promise<ScenarioResult> {
  await loadXmlParser();
  const result = await runScenario(folder, options);
  // A write cannot be sent twice, so a scenario that may have been recorded with version 1 starts again on a new store.
  const mayNeedVersion1 =
    !options.remote &&
    !options.update &&
    result.error === undefined &&
    hasFailedStep(result) &&
    mayBeOfVersion1(loadScenario(folder, false));
  if (!mayNeedVersion1) return result;
  const inVersion1 = await runScenario(folder, { ...options, onReply: undefined }, 1);
  return inVersion1.error === undefined && !hasFailedStep(inVersion1) ? inVersion1 : result;
}

const mayBeOfVersion1 = ({ contract, steps }: Scenario): boolean =>
  contract === undefined && steps.some(({ requestFile }) => writesFields(readMessage(requestFile)));

const hasFailedStep = ({ steps }: ScenarioResult): boolean => steps.some(({ outcome }) => outcome === 'failed');

async function runScenario(folder: string, options: ReplayOptions, version?: ContractVersion): Promise<ScenarioResult> {
  const results: StepResult[] = [];
  let target: ReplayTarget | undefined;
  try {
    const { seed, contract, steps: listed } = loadScenario(folder, options.update === true);
    const steps = listed.map((step) => load(step, seed.users?.[0]?.address ?? DEFAULT_CALLER));
    const participants = participantsOf(steps);
    target = await (options.remote
      ? connectRemoteTarget(options.remote, seed, participants)
      : startLocalTarget(seed, participants, options));
    const ids = new IdMap();
    for (const { address, list } of seed.users ?? [])
      if (list) await seedRemoteList(target.connectionAs(address), list, ids);
    const fixedVersion = contract ?? version ?? (options.remote && writesAsVersion1(steps) ? 1 : undefined);
    for (const step of steps) results.push(await runStep(step, target, ids, options, fixedVersion));
    return { folder, steps: results };
  } catch (error) {
    return { folder, steps: results, error: (error as Error).message };
  } finally {
    await target?.close();
  }
}

function load(step: Step, defaultCaller: string): LoadedStep {
  const request = readMessage(step.requestFile);
  const named = request.root && partiesOf(request.root).caller;
  const caller = step.caller === undefined ? (named ?? defaultCaller) : step.caller;
  return { ...step, caller, request, expected: readMessage(step.responseFile) };
}

function participantsOf(steps: readonly LoadedStep[]): Participants {
  const accesses = steps.flatMap(({ caller, request, expected }) =>
    caller !== null && request.root && !isFault(expected)
      ? [{ caller, owner: partiesOf(request.root).mailboxes[0] ?? caller }]
      : [],
  );
  return {
    callers: steps.flatMap(({ caller }) => caller ?? []),
    owners: accesses.map(({ owner }) => owner),
    impersonation: accesses.some(({ caller, owner }) => owner !== caller),
  };
}

/**
 * Explains an unexpected refusal with the server's message, and with any id in the request that the server never
 * issued.
 */
function hintsFor(request: Message, actual: Message, ids: IdMap): string[] {
  const refusal = refusalText(actual);
  if (refusal === undefined) return [];
  const unknownIds = request.root ? ids.unpairedIn(request.root) : [];
  return [
    refusal,
    ...unknownIds.map(
      (id) => `No earlier reply has the id "${id}". To start with that item, give it this id in scenario.json.`,
    ),
  ];
}

async function runStep(
  step: LoadedStep,
  target: ReplayTarget,
  ids: IdMap,
  options: ReplayOptions,
  scenarioVersion?: ContractVersion,
): Promise<StepResult> {
  const started = performance.now();
  const { request, caller, expected, responseFile: file } = step;
  if (expected.problem && !options.update) throw new Error(`${file} is not well-formed: ${expected.problem.message}`);
  const body = request.root
    ? ids.toActual(caller === null ? request.text : target.rewriteMailbox(withoutCredentials(request.text)))
    : request.bytes;
  const connection = target.connectionAs(caller);
  const ignored = options.ignored ?? new IgnoredPaths();
  async function send(version?: ContractVersion): Promise<{ status: number; bytes: Buffer; actual: Message }> {
    const asked = { contractVersion: version, form: replyFormOf(expected) };
    const reply = await connection.post(body, step.soapAction, urlFor(request, connection.url), asked);
    return { ...reply, actual: withFixtureEndpoint(toMessage(reply.bytes), expected, connection.url) };
  }
  const differs = ({ actual }: { actual: Message }): boolean =>
    Boolean(expected.root && actual.root && compareReplies(expected.text, actual.text, ids.copy(), ignored));

  let reply = await send(scenarioVersion ?? (needsVersion1(request, expected) ? 1 : undefined));
  if (scenarioVersion === undefined && isRepeatableRead(request) && differs(reply)) {
    const inVersion1 = await send(1);
    if (!differs(inVersion1)) reply = inVersion1;
  }
  const { status, bytes, actual } = reply;
  options.onReply?.(step, bytes);

  const result = (outcome: StepResult['outcome'], difference?: Difference): StepResult => ({
    name: step.name,
    file,
    outcome,
    difference,
    hints: difference ? hintsFor(request, actual, ids) : [],
    seconds: (performance.now() - started) / 1000,
  });
  if (!actual.root)
    return result('failed', { path: '/', expected: 'an XML reply', actual: `HTTP ${status}, with no XML` });

  const difference = expected.root && compareReplies(expected.text, actual.text, ids, ignored);
  const expectedStatus = step.status ?? defaultStatus(expected.root ? expected : actual);
  // A reply with another status is never written down, so a wrong password cannot overwrite a set of fixtures.
  if (status !== expectedStatus) {
    return result('failed', {
      path: 'the HTTP status',
      expected: `${expectedStatus}`,
      actual: `${status}`,
    });
  }
  if (expected.root && !difference) return result('passed');
  if (!options.update) return result('failed', difference);
  writeFileSync(file, fixtureText(ids.toExpected(actual.text)));
  return result('updated');
}
