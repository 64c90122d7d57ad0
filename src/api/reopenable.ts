import type { Engine, WhileClosed } from '../engine/engine'
import { Refusal } from '../model/refusal'

export interface Reopenable<Door> {
  /** What answers requests. A promise while the engine is closed, so that they wait. */
  door(): Door | Promise<Door>
  close(): Promise<void>
}

/** Keeps an engine open, except while a restore replaces its home. */
export async function reopenable<Door>(
  open: (whileClosed: WhileClosed) => Promise<Engine>,
  doorOf: (engine: Engine) => Door | Promise<Door>,
): Promise<Reopenable<Door>> {
  let engine: Engine | null = null
  let door: Door | Promise<Door>

  async function start(): Promise<Door> {
    engine = await open(whileClosed)
    door = await doorOf(engine)
    return door
  }

  async function stop(): Promise<void> {
    const closing = engine
    engine = null
    await closing?.close()
  }

  async function whileClosed(work: () => void): Promise<void> {
    if (door instanceof Promise) throw new Refusal('conflict', 'Another restore is under way.')
    const done = stop().then(work)
    const reopened = done.then(start, start)
    door = reopened
    await reopened
    await done
  }

  await start().catch((error) => stop().then(() => Promise.reject(error)))
  return { door: () => door, close: () => Promise.resolve(door).then(stop, stop) }
}
