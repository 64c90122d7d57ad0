import type { Problem } from './result'

export const SOURCE_TYPES = ['paper', 'standard', 'book', 'repo', 'dataset', 'other'] as const

/** Where a package's method, code or data comes from, as its manifest holds it. */
export type Citation = {
  type: (typeof SOURCE_TYPES)[number]
  /** A DOI, a URL, or a title with its edition and clause. */
  reference: string
  commit?: string
  /** The SHA-256 of the document or the data. */
  checksum?: string
}

export const SHA256 = /^[\da-f]{64}$/i

export function checkCitation({ type, reference, commit, checksum }: Citation): Problem[] {
  const faults: [path: string, isWrong: boolean, message: string][] = [
    [
      'reference',
      !/^(?=.*\S)[^\p{Cc}\p{Cs}\u2028\u2029]{1,2000}$/u.test(reference),
      'The reference must be one line of up to 2,000 characters.',
    ],
    [
      'reference',
      /https?:\/\/[^/\s]*@/i.test(reference),
      'The reference holds a user name or a token, which would be shared with the package. Leave it out.',
    ],
    [
      'commit',
      type === 'repo' && commit === undefined,
      'A repository changes, so name its commit too. "git rev-parse HEAD" prints it.',
    ],
    [
      'commit',
      commit !== undefined && !/^[\da-f]{7,64}$/i.test(commit),
      'The commit must be a hash of 7 to 64 hexadecimal digits: a branch or a tag can move.',
    ],
    [
      'checksum',
      checksum !== undefined && !SHA256.test(checksum),
      'The checksum must be a SHA-256: 64 hexadecimal digits.',
    ],
  ]
  return faults.flatMap(([path, isWrong, message]) => (isWrong ? { path, message } : []))
}
