import { expect } from 'chai';
import { Caller } from '../support/caller.mjs';
import { eventually } from '../support/eventually.mjs';
import {} from './browser.mjs';
import { MAYA, useSite } from './console-site.mjs';

describe('the console in Chromium: a window that lags behind another client', () => {
  const { site, test, clientOf, signedIn, groupsOf, membersOf } = useSite();

  /** A tab that has loaded the list and the containers, and hears of no change after that. */
  async function staleTab() {
    const tab = await signedIn(MAYA, 'calls');
    await tab.page.route(/GetImListChanges|GetContainers/, (route) => {
      const { SinceVersion, Token } = route.request().postDataJSON();
      if ((SinceVersion ?? Token) === undefined) return route.continue();
    });
    await tab.page.getByRole('link', { name: 'Contacts' }).click();
    await tab.see('9 contacts');
    return tab;
  }
  async function idOf(name) {
    const { contacts, groups } = await new Caller(site.server.url, MAYA).list();
    return { Id: [...contacts, ...groups].find((item) => item.name === name).id };
  }
  const suppliers = async () => (await groupsOf(MAYA)).Suppliers;

  test("keeps a contact's new name, unless told twice to replace it", async () => {
    const tab = await staleTab();
    await clientOf(MAYA).UpdateImContact({ ContactId: await idOf('Dara Walsh'), DisplayName: 'Dara Byrne' });
    await tab.press(/^Dara/);
    await tab.press('Rename');
    await tab.press('Save');
    await tab.dialogs(1);
    expect(await suppliers()).to.include('Dara Byrne');

    await tab.press('Rename');
    await tab.fill({ Name: 'Dee' }, 'Save');
    await tab.see('Another client has renamed the contact to Dara Byrne');
    await tab.inspect('contacts-conflict');
    expect(await suppliers()).to.include('Dara Byrne');
    await tab.press('Save');
    await eventually(suppliers, ['Dee', 'Ivo Novak']);
  });

  test("keeps a group's new name, even one that comes between the check and the save", async () => {
    const tab = await staleTab();
    const GroupId = await idOf('Design');
    await tab.press(/^Design/);
    await tab.press('Rename group');
    await tab.page.route(
      /SetImGroup/,
      (route) =>
        clientOf(MAYA)
          .SetImGroup({ GroupId, NewDisplayName: 'Studio' })
          .then(() => route.continue()),
      { times: 1 },
    );
    await tab.fill({ Name: 'Art' }, 'Save');
    await tab.see('Another client has renamed the group to Studio');
    await tab.forgive(/409/);
    await tab.press('Cancel');
    await tab.press('Rename group');
    await tab.press('Save');
    await tab.dialogs(0);
    expect(await groupsOf(MAYA)).to.have.property('Studio');
  });

  test('lifts no block that it has not shown', async () => {
    const tab = await staleTab();
    const dara = 'dara@supplier.example';
    await clientOf(MAYA).SetContainerMembers({ Container: [{ Id: 32000, Add: [{ Type: 'user', Value: dara }] }] });
    await tab.press(/^Dara/);
    await tab.press('Privacy');
    await tab.page.getByLabel('Privacy level').selectOption('Workgroup');
    await tab.press('Save');
    await tab.see('Another client has set their level to Blocked');
    expect(await membersOf(MAYA, 32000)).to.deep.equal([dara]);
    await tab.press('Save');
    await eventually(() => membersOf(MAYA, 300), [dara]);
  });

  test('does not delete a contact by a move out of what has become its last group', async () => {
    const tab = await staleTab();
    await clientOf(MAYA).RemoveImContactFromGroup({
      ContactId: await idOf('Amara Diallo'),
      GroupId: await idOf('Favorites'),
    });
    const amarasGroups = async () =>
      Object.entries(await groupsOf(MAYA)).flatMap(([name, members]) => (members.includes('Amara Diallo') ? name : []));
    await tab.press(/^Amara/);
    await tab.press('Move');
    await tab.page.getByLabel('Design', { exact: true }).uncheck();
    await tab.press('Save');
    await tab.see('out of the groups that you kept');
    expect(await amarasGroups()).to.deep.equal(['Design']);
    await tab.press('Save');
    await eventually(amarasGroups, ['Favorites']);
  });

  test('says so before an add renames a contact', async () => {
    const tab = await staleTab();
    await clientOf(MAYA).AddNewImContactToGroup({ ImAddress: 'kim@example.org', DisplayName: 'Kim Lee' });
    const others = async () => (await groupsOf(MAYA))['Other Contacts'];
    await tab.press('Add contact');
    await tab.fill({ 'IM address': 'sip:Kim@example.org', Name: 'Kim' }, 'Add');
    await tab.see('kim@example.org is already on your list as Kim Lee');
    expect(await others()).to.include('Kim Lee');
    await tab.press('Add');
    await tab.dialogs(0);
    expect(await others()).to.include('Kim');
  });
});
