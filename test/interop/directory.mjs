/** A seed of people and nested lists for clients to find, and a namesake in another tenant whom they must not. */
export const DIRECTORY = {
  users: [
    { address: 'rene@example.com', name: "René O'Brien", company: 'Acme', title: 'Pilot' },
    { address: 'rene@other.example', name: 'René Elsewhere' },
  ],
  distributionLists: [
    { address: 'all@example.com', name: 'Everyone', members: ['crew@example.com', 'out@partner.example'] },
    { address: 'crew@example.com', name: 'Crew', members: ['rene@example.com'] },
  ],
};

/** The start and the end of a JPEG, in base64. */
export const PHOTO = Buffer.from('ffd8ffe000104a46494600ffd9', 'hex').toString('base64');
