/** The values of nodes that have no source text of their own. Equal values are kept once. */
export class DerivedValues {
  private readonly values: string[] = [];
  private readonly indexes = new Map<string, number>();

  add(value: string): number {
    let index = this.indexes.get(value);
    if (index === undefined) this.indexes.set(value, (index = this.values.push(value) - 1));
    return index;
  }

  value(index: number): string {
    return this.values[index];
  }
}
