/** The system's, SQLite's (which cannot size its shared memory file either) and PostgreSQL's. */
const CODES = new Set(['ENOSPC', 'EDQUOT', 'SQLITE_FULL', 'SQLITE_IOERR_SHMSIZE', '53100'])

/** To go inside a sentence that says what failed. */
export const DISK_FULL_REASON = 'the disk is full; free some room on it'

export const DISK_FULL =
  'The disk is full. Free some room on it, and try again. "toolcrib disk" shows what Toolcrib keeps, and "toolcrib prune" deletes old results.'

/** Whether this error, or one that caused it, is a write that found no room. */
export function isDiskFull(error: unknown): boolean {
  if (!(error instanceof Error)) return false
  const { code = '', syscall } = error as Error & { code?: string; syscall?: string }
  // inotify gives ENOSPC when it has run out of watches.
  return (CODES.has(code) && syscall !== 'watch') || isDiskFull(error.cause)
}

/** Whether a job's own error says so, in the C library's words. */
export const tellsOfFullDisk = (text: string): boolean =>
  /No space left on device|Disk quota exceeded/.test(text)
