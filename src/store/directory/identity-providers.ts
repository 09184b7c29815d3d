import type { Engine } from '../engines/engine.js';
import { accessSignal } from './access-signal.js';
import { tenantNamed } from './tenants.js';

/** Whose JWTs a tenant's users may sign in with. */
export interface IdentityProvider {
  readonly issuer: string;
  readonly audience: string;
  /** The URL or the absolute path of its JWKS. */
  readonly keys: string;
  /** The claim that holds the user's address. */
  readonly claim: string;
}

const PROVIDERS = `
  SELECT tenant_id AS "tenantId", name AS tenant, issuer, audience, keys, claim
  FROM identity_providers JOIN tenants ON tenants.id = tenant_id`;

export class IdentityProviders {
  constructor(private readonly engine: Engine) {}

  /** Several tenants may trust one issuer. */
  withIssuer(issuer: string): Promise<(IdentityProvider & { tenantId: string })[]> {
    return this.engine.query.all(`${PROVIDERS} WHERE issuer = ?`, issuer);
  }

  list(): Promise<(IdentityProvider & { tenant: string })[]> {
    return this.engine.query.all(`${PROVIDERS} ORDER BY name_key`);
  }

  /** Gives a tenant this provider, or none. Resolves to the one that it had before. */
  set(tenantName: string, provider: IdentityProvider | null): Promise<IdentityProvider | undefined> {
    return this.engine.writeDirectory(async (sql) => {
      const { id } = await tenantNamed(sql, tenantName);
      const previous = await sql.get<IdentityProvider>(
        'DELETE FROM identity_providers WHERE tenant_id = ? RETURNING issuer, audience, claim, keys',
        id,
      );
      if (provider) {
        const insert =
          'INSERT INTO identity_providers (tenant_id, issuer, audience, keys, claim) VALUES (?, ?, ?, ?, ?)';
        await sql.run(insert, id, provider.issuer, provider.audience, provider.keys, provider.claim);
      }
      await sql.signal(accessSignal(id));
      return previous;
    });
  }
}
