import { expect } from 'chai';
import { DavClient, unfolded } from './carddav.mjs';

/** The unfolded lines of a card, without its frame. */
export const linesOf = (card) => unfolded(card).filter((line) => !/^(BEGIN|END|VERSION):/.test(line));

function textOfSuccess({ status, text }) {
  expect(status, text).to.be.within(200, 299);
  return text;
}

/** The cards of a user's Contacts over CardDAV, by their file names. Every request must succeed. */
export class CardFiles {
  constructor(caller) {
    this.client = new DavClient(caller);
  }

  names() {
    return this.client.list();
  }

  async get(name, version = '3.0') {
    return textOfSuccess(await this.client.get(`contacts/${name}`, { Accept: `text/vcard; version=${version}` }));
  }

  async put(name, card) {
    textOfSuccess(await this.client.put(`contacts/${name}`, card));
  }
}
