import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { ContractVersion } from '../../formats/contract/versions.js';
import { decodeXml } from '../../xml/decode.js';
import { parseWith, seedSchema } from '../testing/seed-schema.js';
import type { Seed } from '../testing/seed.js';

export const SCENARIO_FILE = 'scenario.json';

export interface StepSettings {
  /** Null sends the request as it is, with no one signed in. */
  readonly caller?: string | null;
  readonly status?: number;
  readonly soapAction?: string;
}

export interface ScenarioSettings extends Seed {
  readonly description?: string;
  /** The version of the contract that every step is sent in. */
  readonly contract?: ContractVersion;
  readonly steps?: Readonly<Record<string, StepSettings>>;
}

export interface Step extends StepSettings {
  readonly name: string;
  readonly requestFile: string;
  readonly responseFile: string;
}

export interface Scenario {
  readonly seed: Seed;
  readonly contract?: ContractVersion;
  readonly steps: readonly Step[];
}

const FIXTURE = /^(.+)\.(request|response)\.xml$/i;

const settingsSchema = seedSchema.extend({
  description: z.string().optional(),
  contract: z.literal([1, 2]).optional(),
  steps: z
    .record(
      z.string(),
      z.strictObject({ caller: z.string().nullish(), status: z.int().optional(), soapAction: z.string().optional() }),
    )
    .optional(),
}) satisfies z.ZodType<ScenarioSettings>;

/** The folders at or below `root` that hold fixtures. */
export function findScenarios(root: string, seen = new Set<string>()): string[] {
  if (!isFolder(root)) throw new Error(`${root} is not a folder.`);
  // Links are followed, and one may lead in a circle.
  if (seen.has(realpathSync(root))) return [];
  seen.add(realpathSync(root));
  const entries = readdirSync(root, { withFileTypes: true }).sort((left, right) => inNameOrder(left.name, right.name));
  const below = entries
    .filter((entry) => isFolder(join(root, entry.name)) && !/^\.|^node_modules$/.test(entry.name))
    .flatMap((entry) => findScenarios(join(root, entry.name), seen));
  return entries.some(({ name }) => isFixture(name) || name === SCENARIO_FILE) ? [root, ...below] : below;
}

/** With `repliesOptional`, a request may lack its reply, which is about to be written. */
export function loadScenario(folder: string, repliesOptional: boolean): Scenario {
  const {
    steps: stepSettings = {},
    contract,
    tenants,
    users,
    distributionLists,
  } = readSettings(join(folder, SCENARIO_FILE));
  const files = new Map<string, Partial<Record<string, string>>>();
  for (const file of readdirSync(folder).filter(isFixture)) {
    const [, name = '', side = ''] = FIXTURE.exec(file) ?? [];
    files.set(name, { ...files.get(name), [side.toLowerCase()]: join(folder, file) });
  }
  if (files.size === 0) throw new Error(`${folder} has a ${SCENARIO_FILE} but no fixtures.`);
  const unknown = Object.keys(stepSettings).find((name) => !files.has(name));
  if (unknown)
    throw new Error(`${join(folder, SCENARIO_FILE)} has the step ${unknown}, but there is no ${unknown}.request.xml.`);

  const steps = [...files.keys()].sort(inNameOrder).map((name) => {
    const { request, response } = files.get(name) ?? {};
    if (request === undefined) throw new Error(`${response ?? name} has no ${name}.request.xml beside it.`);
    if (response === undefined && !repliesOptional)
      throw new Error(`${request} has no ${name}.response.xml beside it.`);
    return {
      ...stepSettings[name],
      name,
      requestFile: request,
      responseFile: response ?? join(folder, `${name}.response.xml`),
    };
  });
  return { seed: { tenants, users, distributionLists }, contract, steps };
}

function readSettings(file: string): ScenarioSettings {
  if (!existsSync(file)) return {};
  let settings: unknown;
  try {
    // JSON is saved in the same encodings as XML.
    settings = JSON.parse(decodeXml(readFileSync(file)));
  } catch (error) {
    // The parser quotes the text around its error, where there may be a password.
    throw new Error(`${file} is not JSON: ${(error as Error).message.replace(/, (\.\.\.)?"[^]*/, '')}`, {
      cause: error,
    });
  }
  return parseWith(settingsSchema, settings, file);
}

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
}

/** Skips dot files: on some disks macOS adds a `._` file beside each real one. */
function isFixture(name: string): boolean {
  return FIXTURE.test(name) && !name.startsWith('.');
}

/** Sorts digits numerically, so that 9 comes before 10. */
function inNameOrder(left: string, right: string): number {
  const padded = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(20, '0'));
  return padded(left) < padded(right) || (padded(left) === padded(right) && left < right) ? -1 : 1;
}
