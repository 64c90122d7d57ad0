import { isDiskFull } from '../model/full-disk'

const FULL_DISK_EVERY_MS = 60_000

/** A full disk fails every write, so it is passed on only now and then. Any other fault always is. */
export function sparingly(onFault: (error: unknown) => void): (error: unknown) => void {
  let toldAt = Number.NEGATIVE_INFINITY
  return (error) => {
    if (isDiskFull(error)) {
      if (performance.now() - toldAt < FULL_DISK_EVERY_MS) return
      toldAt = performance.now()
    }
    onFault(error)
  }
}
