import { writeFileSync } from 'node:fs';
import { settingsPage } from '../src/app/settings/reference.js';

writeFileSync(new URL('../docs/settings.md', import.meta.url), settingsPage());
