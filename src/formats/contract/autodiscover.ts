import { ENDPOINT_PATH } from './endpoint.js';

const BASE = 'http://schemas.microsoft.com/exchange';

export const AUTODISCOVER_NS = {
  plainRequest: `${BASE}/autodiscover/outlook/requestschema/2006`,
  plainResponse: `${BASE}/autodiscover/responseschema/2006`,
  outlookResponse: `${BASE}/autodiscover/outlook/responseschema/2006a`,
  soap: `${BASE}/2010/Autodiscover`,
  addressing: 'http://www.w3.org/2005/08/addressing',
};

export const AUTODISCOVER_PATHS = { plain: '/autodiscover/autodiscover.xml', soap: '/autodiscover/autodiscover.svc' };

export type AutodiscoverForm = keyof typeof AUTODISCOVER_PATHS;

/** Where a form is served on the site of an endpoint, which a proxy may have put below a path. */
export function autodiscoverUrl(endpoint: string, form: AutodiscoverForm): string {
  const isUsual = endpoint.toLowerCase().endsWith(ENDPOINT_PATH.toLowerCase());
  return (isUsual ? endpoint.slice(0, -ENDPOINT_PATH.length) : new URL(endpoint).origin) + AUTODISCOVER_PATHS[form];
}
