import type { XmlElement } from '../../xml/element.js';
import { AUTODISCOVER_NS as NS, type AutodiscoverForm } from '../contract/autodiscover.js';
import { partsOf } from './envelope.js';

/** Detects the form of an Autodiscover request or reply from its content, where no URL path shows it. */
export function autodiscoverFormOf(root: XmlElement): AutodiscoverForm | undefined {
  if (root.name === 'Autodiscover') return 'plain';
  const { content } = partsOf(root);
  // The name counts too, so that a misspelled namespace gets an Autodiscover error.
  return content?.namespace === NS.soap || content?.name === 'GetUserSettingsRequestMessage' ? 'soap' : undefined;
}
