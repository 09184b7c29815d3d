import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { Refusal } from '../../../domain/refusal.js';
import { type Contract, loadContract } from '../../../formats/contract/contract.js';
import { autodiscoverFormOf } from '../../../formats/soap/autodiscover-form.js';
import { validateAutodiscoverMessage } from '../../../formats/soap/autodiscover-validation.js';
import { type Envelope, parseEnvelope } from '../../../formats/soap/envelope.js';
import { inSchemaForm } from '../../../formats/soap/exchange-form.js';
import { Fault } from '../../../formats/soap/fault.js';
import { MAX_PHOTO_TEXT_BYTES } from '../../../formats/soap/lifted-photos.js';
import { headerOfPhotoRequest, liftPhotosFromXml } from '../../../formats/soap/photo-envelope.js';
import { validateMessage, validateRequest } from '../../../formats/soap/validation.js';
import { xercesProblem } from '../../../formats/soap/xerces.js';
import { decodeXml } from '../../../xml/decode.js';
import { XmlProblem } from '../../../xml/problem.js';
import { resolveSetting } from '../../settings/schema.js';
import { type StoreOptions, subcommand } from '../command.js';
import { printResult } from '../output.js';

interface ValidateOptions extends StoreOptions {
  readonly xerces?: boolean;
  readonly strict?: boolean;
}

interface Finding {
  readonly validator?: 'libxml2' | 'Xerces';
  readonly line?: number;
  readonly position?: number;
  readonly cause: string;
}

export function validateCommand(program: Command): void {
  subcommand(
    program,
    'validate <file...>',
    'Check request or reply envelopes against the schema, and print FILE:LINE:POSITION: cause for each that fails',
    'ucs validate request.xml --xerces',
  )
    .option('--xerces', 'Also ask Xerces, which needs Java and the optional package xsd-schema-validator')
    .option('--strict', 'Refuse what Exchange lacks or requires')
    .action(validate);
}

async function validate(files: string[], options: ValidateOptions): Promise<void> {
  const contract = await loadContract(resolveSetting('strict', options, process.env));
  const results = [];
  const seenByXerces = new Set<string>();
  for (const file of files) {
    const { problems, askedXerces } = await validateFile(file, contract, options);
    if (askedXerces) seenByXerces.add(file);
    results.push({ file, valid: problems.length === 0, problems });
  }
  const lines = results.flatMap(({ file, valid, problems }) =>
    valid
      ? [`${file}: valid${options.xerces ? ` (libxml2 ${seenByXerces.has(file) ? 'and Xerces' : 'only'})` : ''}`]
      : problems.map((problem) => describe(file, problem)),
  );
  printResult(options, results, lines);
  if (results.some(({ valid }) => !valid)) process.exitCode = 1;
}

async function validateFile(
  file: string,
  contract: Contract,
  { xerces }: ValidateOptions,
): Promise<{ problems: Finding[]; askedXerces?: boolean }> {
  const maxDepth = resolveSetting('maxDepth', {}, process.env);
  let size: number;
  let text: string;
  let envelope: Envelope;
  try {
    const bytes = await readFile(file);
    size = await countedSize(bytes);
    envelope = parseEnvelope((text = decodeXml(bytes)), maxDepth);
    const asInSchema = inSchemaForm(text, envelope.content?.name ?? '');
    if (asInSchema !== text) {
      envelope.document.dispose();
      envelope = parseEnvelope((text = asInSchema), maxDepth);
    }
  } catch (error) {
    const cause = error instanceof Refusal ? error.message : `Cannot read it: ${(error as Error).message}.`;
    return { problems: [error instanceof XmlProblem ? finding('libxml2', error) : { cause }] };
  }
  const first = libxml2Problem(envelope, size, contract);
  // Xerces is given only the schemas of the operations.
  const askedXerces = xerces && !autodiscoverFormOf(envelope.document.root);
  const second = askedXerces ? await xercesProblem(text, envelope.version, contract) : undefined;
  const problems = [...(first ? [finding('libxml2', first)] : []), ...(second ? [finding('Xerces', second)] : [])];
  return { problems, askedXerces };
}

/** How much of a message a server would count against its limit. That leaves out photos. */
async function countedSize(bytes: Buffer): Promise<number> {
  const maxBytes = resolveSetting('maxRequestBytes', {}, process.env);
  const mayFit = bytes.length > maxBytes && bytes.length <= maxBytes + MAX_PHOTO_TEXT_BYTES;
  if (!mayFit || !(await headerOfPhotoRequest(bytes.subarray(0, maxBytes)))) return bytes.length;
  await liftPhotosFromXml(bytes, maxBytes);
  return maxBytes;
}

function libxml2Problem(envelope: Envelope, size: number, contract: Contract): XmlProblem | undefined {
  const { document, content } = envelope;
  const maxBytes = resolveSetting('maxRequestBytes', {}, process.env);
  const form = autodiscoverFormOf(document.root);
  try {
    if (form && size <= maxBytes) {
      validateAutodiscoverMessage(envelope, form, contract.strict);
      return undefined;
    }
    if (content && /Response(Message)?$|^Fault$/.test(content.name)) validateMessage(envelope, contract);
    else if (size > maxBytes) return new XmlProblem(`The request is over the limit of ${maxBytes} bytes.`);
    else validateRequest(envelope, contract);
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return document.problemAt(content ?? document.root, error.message);
    if (error instanceof XmlProblem) return error;
    throw error;
  } finally {
    document.dispose();
  }
}

function finding(validator: Finding['validator'], { place, reason }: XmlProblem): Finding {
  return { validator, ...place, cause: reason };
}

function describe(file: string, { validator, line, position, cause }: Finding): string {
  return `${[file, line, position].filter(Boolean).join(':')}: ${validator === 'Xerces' ? 'Xerces: ' : ''}${cause}`;
}
