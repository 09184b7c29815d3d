import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../domain/package-root.js';
import type { Route } from '../http/front.js';

export const CONSOLE_PATH = '/console';
const FOLDER = join(PACKAGE_ROOT, 'dist', 'page');

/** Forbids inline code, other origins, and assigning strings as HTML. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

const headers = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Frame-Options': 'DENY',
};

function file(path: string, contentType: string, name = path): Route {
  let body: Buffer | undefined;
  return [
    path,
    { GET: async () => ({ status: 200, contentType, headers, body: (body ??= await readFile(join(FOLDER, name))) }) },
  ];
}

/** The page as Vite has built it. */
export function pageRoutes(): Route[] {
  return [
    file('', 'text/html; charset=utf-8', 'index.html'),
    file(`${CONSOLE_PATH}/index.js`, 'text/javascript; charset=utf-8'),
    file(`${CONSOLE_PATH}/index.css`, 'text/css; charset=utf-8'),
    file(`${CONSOLE_PATH}/icon.svg`, 'image/svg+xml'),
  ];
}
