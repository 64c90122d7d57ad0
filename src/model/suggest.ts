import { distance } from 'fastest-levenshtein'

/** The known name that `name` is most likely a slip for, if any is close. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, 100).toLowerCase()
  let nearest: string | undefined
  let best = Math.max(2, Math.floor(wanted.length / 2)) + 1
  for (const candidate of known) {
    const gap = distance(wanted, candidate.toLowerCase())
    if (gap < best && gap < Math.max(wanted.length, candidate.length)) [nearest, best] = [candidate, gap]
  }
  return nearest
}

/** A sentence to append to an error, with its leading space, or nothing when no name is close. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const nearest = nearestName(name, known)
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`
}
