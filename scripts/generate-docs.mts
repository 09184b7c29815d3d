// Writes the generated pages of the manual into docs/, or into the folder that the argument names.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createProgram } from '../src/app/cli/program.js';
import { loadContract } from '../src/formats/contract/contract.js';
import { commandsPage } from './docs/commands-page.mjs';
import { operationsPage } from './docs/operations-page.mjs';
import { settingsPage } from './docs/settings-page.mjs';

const folder = process.argv[2] ?? fileURLToPath(new URL('../docs', import.meta.url));
writeFileSync(join(folder, 'commands.md'), commandsPage(createProgram()));
writeFileSync(join(folder, 'operations.md'), operationsPage(await loadContract()));
writeFileSync(join(folder, 'settings.md'), settingsPage());
