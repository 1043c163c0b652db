/** Numbers things from 1 as they are asked for, so that a client may use one before its answer has come. */
export class Handles<Thing> {
  private readonly things = new Map<number, Promise<Thing>>();
  private lastId = 0;

  constructor(private readonly noun: string) {}

  add(make: (id: number) => Promise<Thing>): number {
    const id = ++this.lastId;
    const thing = make(id);
    this.things.set(id, thing);
    thing.catch(() => this.things.delete(id));
    return id;
  }

  get(id: number): Promise<Thing> {
    return this.things.get(id) ?? Promise.reject(new Error(`There is no open ${this.noun} ${id}.`));
  }

  remove(id: number): Promise<Thing> {
    const thing = this.get(id);
    this.things.delete(id);
    return thing;
  }

  all(): Promise<Thing>[] {
    return [...this.things.values()];
  }
}
