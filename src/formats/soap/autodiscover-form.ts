import type { XmlElement } from '../../xml/element.js';
import { AUTODISCOVER_NS as NS, type AutodiscoverForm } from '../contract/autodiscover.js';
import { partsOf } from './envelope.js';

/** The form of Autodiscover that a request or a reply is in, for those who have no path to tell it by. */
export function autodiscoverFormOf(root: XmlElement): AutodiscoverForm | undefined {
  if (root.name === 'Autodiscover') return 'plain';
  const { content } = partsOf(root);
  // By its name too, so that a misspelled namespace is refused for what it is.
  return content?.namespace === NS.soap || content?.name === 'GetUserSettingsRequestMessage' ? 'soap' : undefined;
}
