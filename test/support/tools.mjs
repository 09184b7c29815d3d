import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect } from 'chai';
import { run } from './command.mjs';

/** Debian's Python packages are for its own interpreter, which need not be the first on PATH. */
export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

const works = (program, ...args) => spawnSync(program, args, { stdio: 'ignore' }).status === 0;

export const program = (name, debianPackage = name) => ({
  isPresent: () => works('sh', '-c', `command -v ${name}`),
  howToGet: `${name} is missing: apt-get install ${debianPackage}`,
});

export const pythonModule = (name) => ({
  isPresent: () => works(PYTHON, '-c', `import ${name}`),
  howToGet: `Python's ${name} is missing: apt-get install python3-${name}, or set PYTHON to an interpreter that has it`,
});

/** Files that are not ours to ship, in the folder that a variable names. */
export const outsideFolder = (variable, contents) => ({
  path: process.env[variable],
  isPresent: () => existsSync(process.env[variable] ?? ''),
  howToGet: `Set ${variable} to a folder that holds ${contents}. See docs/development.md`,
});

export const XERCES = {
  isPresent: () =>
    works('javac', '-version') && existsSync(new URL('../../node_modules/xsd-schema-validator', import.meta.url)),
  howToGet: 'Xerces is missing: apt-get install default-jdk-headless, then npm ci',
};

/** A hook. In CI a missing tool fails the suite. Elsewhere it skips it, and says how to get the tool. */
export function requireTools(...tools) {
  return function () {
    const missing = tools.filter((tool) => !tool.isPresent()).map(({ howToGet }) => howToGet);
    if (missing.length === 0) return;
    if (process.env.CI) throw new Error(missing.join('\n'));
    for (const line of missing) console.log(`    Skipped. ${line}.`);
    this.skip();
  };
}

export const needs = (...tools) => before(requireTools(...tools));

/** Runs a program, expects success, and returns its outputs. */
export async function succeed(name, args, options) {
  const result = await run(name, args, options);
  expect(result.status, `${name} ${args.join(' ')}\n${result.stdout}${result.stderr}`).to.equal(0);
  return result;
}
