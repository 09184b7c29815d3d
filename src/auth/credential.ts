/** One claim about who is calling. A call may make several, and all must hold and agree. */
export type Credential =
  | { readonly kind: 'password'; readonly user: string; readonly password: string }
  | { readonly kind: 'token'; readonly token: string }
  /** A client certificate that a trusted CA has signed. */
  | { readonly kind: 'certificate'; readonly digest: string }
  /** The console's cookie, which only the console's own routes read. */
  | { readonly kind: 'session'; readonly cookie: string }
  | { readonly kind: 'ntlm'; readonly message: Buffer }
  /** A name that comes with no proof of its own. */
  | { readonly kind: 'name'; readonly user: string }
  | { readonly kind: 'unusable'; readonly reason: string };
