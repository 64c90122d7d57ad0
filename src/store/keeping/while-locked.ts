import { takeLock } from '../file-lock'

/** Runs `action` while no other process runs one under this lock. Keep it short: the others wait. */
export function whileLocked<T>(path: string, action: () => T): T {
  for (;;) {
    const lock = takeLock(path)
    if (!lock) continue
    try {
      return action()
    } finally {
      lock.release()
    }
  }
}
