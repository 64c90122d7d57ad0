import type { LogEntry } from '../../model/job'

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's codes start with the escape character
const TERMINAL_CODE = /\x1b\[[0-9;?]*[A-Za-z]/g

/** The last `characters` of a log, with neighbours of one kind joined, as a terminal would leave them. */
export function logTail(log: LogEntry[], characters: number): { entries: LogEntry[]; isCut: boolean } {
  const reversed: LogEntry[] = []
  let room = characters
  for (let index = log.length - 1; index >= 0 && room >= 0; index--) {
    const { kind, chunk } = log[index] as LogEntry
    const kept = chunk.slice(Math.max(0, chunk.length - room))
    const later = reversed.at(-1)
    if (later?.kind === kind) later.chunk = kept + later.chunk
    else reversed.push({ kind, chunk: kept })
    room -= chunk.length
  }
  return {
    entries: reversed.reverse().map(({ kind, chunk }) => ({ kind, chunk: asDisplayed(chunk) })),
    isCut: room < 0,
  }
}

// A progress bar redraws its line after a carriage return.
function asDisplayed(text: string): string {
  const lines = text.replace(TERMINAL_CODE, '').split('\n')
  return lines.map((line) => line.split('\r').findLast(Boolean) ?? '').join('\n')
}
