import { join } from 'node:path';

/** The folder of package.json, which also holds the XSDs, the WSDLs and the built page. */
export const PACKAGE_ROOT = join(__dirname, '..', '..');
