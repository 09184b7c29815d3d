/** The user whose mailbox it is. */
export interface Owner {
  readonly id: string;
  readonly tenantId: string;
  readonly address: string;
}
