#!/usr/bin/env node
import { CommanderError } from 'commander';
import { UsageError } from '../settings/values.js';
import { messageWithAdvice } from './advice.js';
import { printToStderr } from './output.js';
import { createProgram } from './program.js';

async function main(): Promise<void> {
  await createProgram().parseAsync();
}

// A reader such as `head` may leave early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  printToStderr(`error: ${messageWithAdvice(error)}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
