import { z } from 'zod';
import { generatePassword, hashPassword } from '../../core/auth/password.js';
import type { Administration } from '../../store/directory/administration.js';
import type { Route } from '../http/front.js';
import { queryOf } from '../http/router.js';
import { type PageRequests, parseJsonAs } from './page-requests.js';

const address = z.string().max(256);
const name = z.string();
const members = z.array(z.string()).max(10_000);
const rename = z.strictObject({ from: name.nullable(), to: name });
const listContents = z.strictObject({ name: name.nullable(), members: z.array(z.string()) });

export function adminRoutes(page: PageRequests): Route[] {
  function actionRoute<Shape extends z.ZodRawShape>(
    path: string,
    shape: Shape,
    work: (administration: Administration, given: z.infer<z.ZodObject<Shape>>) => Promise<unknown>,
  ): Route {
    const POST = page.signedIn(
      async ({ call, body }) =>
        (await work(call.administration(), parseJsonAs(z.strictObject(shape), await body()))) ?? {},
    );
    return [`/admin/${path}`, { POST }];
  }

  /** The password is in this one reply, and nowhere else. */
  async function withNewPassword(store: (hash: string) => Promise<void>): Promise<{ password: string }> {
    const password = generatePassword();
    await store(await hashPassword(password));
    return { password };
  }

  return [
    [
      '/admin',
      {
        GET: page.signedInRead(
          ({ call, request }, budget) => call.administration().overview(queryOf(request).get('search') ?? '', budget),
          'The distribution lists have too many members for the console. The operator can manage them with ucs dl.',
        ),
      },
    ],
    actionRoute('add-user', { address, name: name.optional() }, (admin, given) =>
      withNewPassword((hash) => admin.addUser(given.address, given.name, hash)),
    ),
    actionRoute('reset-password', { address }, (admin, given) =>
      withNewPassword((hash) => admin.resetPassword(given.address, hash)),
    ),
    actionRoute('set-disabled', { address, disabled: z.boolean() }, (admin, given) =>
      admin.setDisabled(given.address, given.disabled),
    ),
    actionRoute('revoke-token', { address, id: z.string() }, (admin, given) =>
      admin.revokeToken(given.address, given.id),
    ),
    actionRoute('save-list', { address, name, members, isNew: z.boolean() }, (admin, given) =>
      admin.saveList(given.address, given.name, given.members, given.isNew),
    ),
    actionRoute('edit-list', { address, name: rename.optional(), add: members, remove: members }, (admin, given) =>
      admin.editList(given.address, given),
    ),
    actionRoute('remove-list', { address, expected: listContents.optional() }, (admin, given) =>
      admin.removeList(given.address, given.expected),
    ),
  ];
}
