import type { Reply } from '../../formats/soap/reply.js';
import type { Handler, Route } from './front.js';

const READINESS_PATHS = ['/healthz', '/readyz'];
const LIVENESS_PATH = '/livez';
export const HEALTH_PATHS = [...READINESS_PATHS, LIVENESS_PATH];

const plainText = (status: number, line: string): Reply => ({
  status,
  contentType: 'text/plain; charset=utf-8',
  body: Buffer.from(`${line}\n`),
});

export function healthRoutes(isReady: () => Promise<boolean>): Route[] {
  const GET: Handler = async () =>
    (await isReady()) ? plainText(200, 'ok') : plainText(503, 'the store is unavailable');
  return [
    ...READINESS_PATHS.map((path): Route => [path, { GET }]),
    [LIVENESS_PATH, { GET: () => plainText(200, 'ok') }],
  ];
}
