import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readSettings } from '../engine/settings'
import { Refusal } from '../model/refusal'
import { isLocked, takeLock } from '../store/file-lock'

const lockOf = (home: string): string => join(home, 'server.lock')
const addressOf = (home: string): string => join(home, 'server.url')

/** The address of the server on a home. A dead server's address does not count: its lock is free. */
export function runningServerUrl(home = readSettings().home): string | null {
  if (!isLocked(lockOf(home))) return null
  try {
    return readFileSync(addressOf(home), 'utf8').trim() || null
  } catch {
    return null
  }
}

export interface HomeClaim {
  announce(url: string): void
  release(): void
}

/** Makes this process the one server of a home. */
export function claimHome(home: string): HomeClaim {
  const lock = takeLock(lockOf(home))
  if (!lock) {
    const url = runningServerUrl(home)
    throw new Refusal(
      'conflict',
      `A server is already running on the home ${home}${url ? `, at ${url}` : ''}. Use it, stop it, or set TOOLCRIB_HOME to another folder.`,
    )
  }
  const forget = (): void => rmSync(addressOf(home), { force: true })
  forget()
  return {
    announce: (url) => writeFileSync(addressOf(home), `${url}\n`),
    release() {
      forget()
      lock.release()
    },
  }
}
