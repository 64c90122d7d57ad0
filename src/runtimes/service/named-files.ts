import { isRecord, type Value } from '../../model/values/value'

const LONGEST_PATH = 1024

function* textsIn(value: Value): Generator<string> {
  if (typeof value === 'string') yield value
  else if (Array.isArray(value) || isRecord(value))
    for (const item of Object.values(value)) yield* textsIn(item)
}

/** What could be a path or a URL in a reply: each text, and each word of one, such as a link in Markdown. */
export function pathsIn(reply: Value): Set<string> {
  const paths = new Set<string>()
  for (const text of textsIn(reply)) {
    if (text.startsWith('data:')) continue
    for (const word of [text, ...text.split(/[\s"'`()<>[\],;]+/).map((one) => one.replace(/[.:]$/, ''))]) {
      if (word.length <= LONGEST_PATH) paths.add(word)
    }
  }
  return paths
}

/** @example endingsOf('/a/b/c.png') // ['/a/b/c.png', 'a/b/c.png', 'b/c.png', 'c.png'] */
export function endingsOf(path: string): string[] {
  return path.split('/').map((_, index, steps) => steps.slice(index).join('/'))
}
