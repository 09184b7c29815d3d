import { PASSWORD } from '../support/caller.mjs';

const person = (name, groups, more) => ({
  address: `${name.split(' ')[0].normalize('NFD').replace(/\W/g, '').toLowerCase()}@example.com`,
  name,
  groups,
  ...more,
});

const COLLEAGUES = [
  { ...person('Amara Diallo', ['Design', 'Favorites']), title: 'Design lead' },
  { ...person('Chen Wei', ['Platform'], { tagged: true }), title: 'Engineer' },
  { ...person('Émile Roux', ['Design']), title: 'Researcher' },
  { ...person('Hana Sato', ['Platform', 'Favorites']), title: 'Engineering manager' },
  { ...person('Jonas Berg', ['Platform']), title: 'Site reliability' },
];

/** A made-up company. Its administrator has a full list, and the newcomer an empty one. */
export const SEED = {
  users: [
    {
      address: 'maya@example.com',
      name: 'Maya Lindqvist',
      password: PASSWORD,
      admin: true,
      list: {
        groups: [{ name: 'Sales team', smtpAddress: 'sales@example.com' }],
        contacts: [
          ...COLLEAGUES.map(({ address, name, groups, tagged }) => ({ address, name, groups, tagged })),
          { address: 'dara@supplier.example', name: 'Dara Walsh', groups: ['Suppliers'] },
          { address: 'ivo@supplier.example', name: 'Ivo Novak', groups: ['Suppliers'] },
          { address: 'offers@noise.example' },
          {
            address: 'tel:+14255550100',
            name: 'Front desk',
            phone: { number: '+1 425 555 0100', sipAddress: 'sip:desk@example.com' },
          },
        ],
      },
    },
    ...COLLEAGUES.map(({ address, name, title }) => ({
      address,
      name,
      title,
      company: 'Example Ltd',
      phone: '+1 425 555 0111',
      password: PASSWORD,
      token: `token of ${name}`,
    })),
    { address: 'new@example.com', password: PASSWORD },
    { address: 'bridge@example.com', name: 'XMPP bridge', impersonate: true },
    { address: 'solo@other.example', password: PASSWORD, admin: true },
  ],
  distributionLists: [
    {
      address: 'sales@example.com',
      name: 'Sales',
      members: ['amara@example.com', 'jonas@example.com', 'dara@supplier.example'],
    },
  ],
};
