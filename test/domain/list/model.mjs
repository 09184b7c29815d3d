/** The list's rules, written as plainly as possible. Each operation returns its response code. */
export class ListModel {
  groups = ['OtherContacts', 'Tagged', 'Favorites'].map((type, index) => ({
    type,
    name: ['Other Contacts', 'Tagged', 'Favorites'][index],
  }));
  contacts = [];
  /** Every item there ever was, so that a step can pick one that is gone. */
  everGroups = [...this.groups];
  everContacts = [];

  constructor(limits) {
    this.limits = limits;
  }

  AddNewImContactToGroup({ address, name, group }) {
    if (!address.includes('@')) return 'ErrorInvalidArgument';
    const spelling = address.replace(/^\w+:/, (scheme) => scheme.toLowerCase());
    return this.#add(address.toLowerCase().replace(/^sip:/, ''), { address: spelling }, name, group);
  }

  AddNewTelUriContactToGroup({ telUri, group }) {
    return this.#add(telUri.replaceAll('-', ''), {}, undefined, group);
  }

  AddImContactToGroup({ contact, group }) {
    if (!this.contacts.includes(contact)) return 'ErrorInvalidImContactId';
    if (group && (!this.groups.includes(group) || group.type === 'DG')) return 'ErrorInvalidImGroupId';
    if (group) contact.groups.add(group);
    return 'NoError';
  }

  RemoveImContactFromGroup({ contact, group }) {
    if (!this.contacts.includes(contact)) return 'ErrorInvalidImContactId';
    if (!this.groups.includes(group)) return 'ErrorInvalidImGroupId';
    contact.groups.delete(group);
    return this.#isInAGroup(contact) ? 'NoError' : this.RemoveContactFromImList({ contact });
  }

  RemoveContactFromImList({ contact }) {
    if (!this.contacts.includes(contact)) return 'ErrorItemNotFound';
    this.contacts = this.contacts.filter((other) => other !== contact);
    return 'NoError';
  }

  TagImContact({ contact }) {
    return this.AddImContactToGroup({ contact, group: this.groups[1] });
  }

  UntagImContact({ contact }) {
    return this.RemoveImContactFromGroup({ contact, group: this.groups[1] });
  }

  AddImGroup({ groupName }) {
    return this.#addGroup({ type: 'UserGroup', name: groupName });
  }

  AddDistributionGroupToImList({ smtpAddress, name }) {
    if (!smtpAddress.includes('@')) return 'ErrorInvalidImDistributionGroupSmtpAddress';
    const key = smtpAddress.toLowerCase();
    return this.groups.some((group) => group.key === key)
      ? 'NoError'
      : this.#addGroup({ type: 'DG', name: name ?? smtpAddress, key });
  }

  SetImGroup({ group, groupName }) {
    if (this.groups.indexOf(group) < 3) return 'ErrorInvalidImGroupId';
    if (this.#isTaken(groupName, group)) return 'ErrorImGroupDisplayNameAlreadyExists';
    group.name = groupName;
    return 'NoError';
  }

  RemoveImGroup({ group }) {
    if (this.groups.indexOf(group) < 3) return 'ErrorInvalidImGroupId';
    this.groups = this.groups.filter((other) => other !== group);
    for (const contact of this.contacts) {
      contact.groups.delete(group);
      if (!this.#isInAGroup(contact)) contact.groups.add(this.groups[0]);
    }
    return 'NoError';
  }

  RemoveDistributionGroupFromImList({ group }) {
    if (!this.groups.includes(group)) return 'ErrorItemNotFound';
    return group.type === 'DG' ? this.RemoveImGroup({ group }) : 'ErrorInvalidImGroupId';
  }

  #add(key, details, name, group) {
    if (group && !this.groups.includes(group)) return 'ErrorItemNotFound';
    if (group?.type === 'DG') return 'ErrorInvalidImGroupId';
    let contact = this.contacts.find((other) => other.key === key);
    if (!contact) {
      if (this.contacts.length >= this.limits.maxContacts) return 'ErrorImContactLimitReached';
      this.contacts.push((contact = { key, ...details, groups: new Set() }));
      this.everContacts.push(contact);
    }
    contact.name = name ?? contact.name;
    if (group) contact.groups.add(group);
    if (!this.#isInAGroup(contact)) contact.groups.add(this.groups[0]);
    return 'NoError';
  }

  #addGroup(group) {
    if (this.#isTaken(group.name)) return 'ErrorImGroupDisplayNameAlreadyExists';
    if (this.groups.length - 3 >= this.limits.maxGroups) return 'ErrorImGroupLimitReached';
    this.groups.push(group);
    this.everGroups.push(group);
    return 'NoError';
  }

  #isInAGroup(contact) {
    return [...contact.groups].some(({ type }) => type !== 'Tagged');
  }

  #isTaken(name, except) {
    const fold = (text) => text.trim().toLowerCase().normalize();
    return this.groups.some((group) => group !== except && fold(group.name) === fold(name));
  }
}
