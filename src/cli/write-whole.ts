import { rmSync } from 'node:fs'
import { rename, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { EXIT, Failure, systemReason } from './failure'

type Content = string | Uint8Array | AsyncIterable<Uint8Array>

export interface Replacing {
  mode?: number
  /** May throw to refuse the file before it gets its name. */
  check?(partial: string): Promise<void>
}

/** The file appears whole or not at all, and replaces a link instead of writing through it. */
export async function replaceFile(
  path: string,
  content: Content,
  { mode, check }: Replacing = {},
): Promise<void> {
  const partial = join(dirname(path), `.toolcrib-${crypto.randomUUID()}`)
  function tidy(): void {
    try {
      rmSync(partial, { force: true })
    } catch {
      // Its folder cannot be reached, which the write has reported.
    }
  }
  // Ctrl+C abandons a command in the middle of its write.
  process.once('exit', tidy)
  try {
    await writeFile(partial, content, { flag: 'wx', mode, flush: true })
    await check?.(partial)
    await rename(partial, path)
  } finally {
    process.off('exit', tidy)
    tidy()
  }
}

/** As `replaceFile`, with a message for whoever chose the path. */
export function writeWhole(path: string, content: Content): Promise<void> {
  return replaceFile(path, content).catch((error: unknown) => {
    throw new Failure(EXIT.wrongCall, `Cannot write ${path}: ${systemReason(error)}.`)
  })
}
