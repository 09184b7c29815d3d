import type { Preview } from '../../../src/fronts/console/api.js';
import { request } from '../../server/request.js';

/** What an envelope would change if it were sent now. */
export function previewOf(envelope: string, signal?: AbortSignal): Promise<Preview> {
  return request('preview', { body: envelope, signal });
}
