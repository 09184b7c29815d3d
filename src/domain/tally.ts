/** A sum for each key. A key whose sum is back at zero takes no memory. */
export class Tally {
  private readonly sums = new Map<string, number>();

  of(key: string): number {
    return this.sums.get(key) ?? 0;
  }

  add(key: string, change: number): void {
    const sum = this.of(key) + change;
    if (sum > 0) this.sums.set(key, sum);
    else this.sums.delete(key);
  }
}
