import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Library } from '../xml/libxml2.js';
import { compileSchema } from '../xml/schema.js';
import { PACKAGE_ROOT } from './files.js';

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

const validators = new Map<AutodiscoverForm, Library.XsdValidator>();

/** These schemas stand apart from those of the operations, which generated clients fetch. */
export function autodiscoverValidator(form: AutodiscoverForm): Library.XsdValidator {
  let validator = validators.get(form);
  if (!validator) {
    const text = readFileSync(join(PACKAGE_ROOT, 'xsd', 'autodiscover', `${form}.xsd`), 'utf8');
    validators.set(form, (validator = compileSchema(new Map([[form, text]]), form)));
  }
  return validator;
}
