import { z } from 'zod';
import type { Seed } from './seed.js';

const text = z.string().min(1);
const limit = z.int().min(0).optional();

const list = z.strictObject({
  groups: z.array(z.strictObject({ name: text, smtpAddress: text.optional(), id: text.optional() })).optional(),
  contacts: z
    .array(
      z.strictObject({
        address: text,
        name: text.optional(),
        groups: z.array(text).optional(),
        tagged: z.boolean().optional(),
        phone: z.strictObject({ number: text, sipAddress: text }).optional(),
        id: text.optional(),
        personaId: text.optional(),
      }),
    )
    .optional(),
});

/** Unknown keys are errors, since a misspelt one would otherwise seed less than its author thinks. */
export const seedSchema = z.strictObject({
  tenants: z
    .array(
      z.strictObject({
        name: text,
        domains: z.array(text),
        maxContacts: limit,
        maxGroups: limit,
        maxAddressBook: limit,
        federation: z.boolean().optional(),
        listDirectory: z.boolean().optional(),
      }),
    )
    .optional(),
  users: z
    .array(
      z.strictObject({
        address: text,
        password: text.optional(),
        token: text.optional(),
        name: text.optional(),
        company: text.optional(),
        title: text.optional(),
        phone: text.optional(),
        impersonate: z.boolean().optional(),
        admin: z.boolean().optional(),
        list: list.optional(),
      }),
    )
    .optional(),
  distributionLists: z
    .array(z.strictObject({ address: text, name: text.optional(), members: z.array(text).optional() }))
    .optional(),
}) satisfies z.ZodType<Seed>;

/** `what` names the value in the error. */
export function parseWith<Value>(schema: z.ZodType<Value>, value: unknown, what: string): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const causes = result.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message,
  );
  throw new TypeError(`${what} is not valid. ${causes.slice(0, 5).join('; ')}`);
}
