import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

/** A log is read by more people than may become the administrator, so it is told only where the link is. */
export function keepSetupLink(home: string, link: string | null, onNotice: (text: string) => void): void {
  const file = join(home, 'setup-link')
  rmSync(file, { force: true })
  if (!link) return
  writeFileSync(file, `${link}\n`, { mode: 0o600 })
  onNotice(`Create the administrator with the link in ${file}, which works once.`)
}
