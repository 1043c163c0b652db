/** One aspect of the filters: levels, channels or kinds of event. The first choice replaces the default. */
export class Selection {
  private on: Set<number>;
  private isDefault = true;
  private readonly removedFromDefault = new Set<number>();

  constructor(byDefault: Iterable<number>) {
    this.on = new Set(byDefault);
  }

  has(item: number): boolean {
    return this.on.has(item);
  }

  add(items: readonly number[]): void {
    // Sending again what a DontSend call took from the default only undoes that call.
    const isUndo = items.length > 0 && items.every((item) => this.removedFromDefault.has(item));
    if (this.isDefault && !isUndo) this.replace(items);
    else for (const item of items) this.on.add(item);
  }

  replace(items: readonly number[]): void {
    this.on = new Set(items);
    this.isDefault = false;
  }

  remove(items: readonly number[]): void {
    for (const item of items) if (this.on.delete(item) && this.isDefault) this.removedFromDefault.add(item);
  }
}
