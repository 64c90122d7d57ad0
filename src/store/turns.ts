/** Does pieces of work one after another, in the order given. One that fails holds up no other. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve()

  take<T>(work: () => T | Promise<T>): Promise<T> {
    const done = this.last.then(work)
    this.last = done.catch(() => {})
    return done
  }

  /** Resolves when all that was given so far has ended. It never rejects. */
  idle(): Promise<unknown> {
    return this.last
  }
}
