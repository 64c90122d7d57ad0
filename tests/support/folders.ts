import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

export type Files = Record<string, string | Uint8Array>

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
}

/** A new folder holding these files. It lies under the run's own temporary folder (see preload.ts). */
export function temporaryFolder(files: Files = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'f-'))
  writeFiles(folder, files)
  return folder
}

/** The files that hold this text. A running server's come and go meanwhile, which a walk of our own would trip over. */
export async function filesHolding(text: string, ...folders: string[]): Promise<string[]> {
  const found = await Bun.$`grep -rlsF --devices=skip -e ${text} ${folders}`.nothrow().text()
  return found.split('\n').filter(Boolean)
}
