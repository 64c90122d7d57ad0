import { describeLimit, type Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import type { Problem } from '../model/result'

const MAX_LISTED = 100

const EXCESS = {
  archiveBytes: 'The zip of the package is larger than',
  unpackedBytes: 'The files of the package add up to more than',
  packageFiles: 'The package has more files than',
} as const

export function overLimit(limits: Limits, name: keyof typeof EXCESS): Refusal {
  const message = `${EXCESS[name]} ${describeLimit(limits, name)}. Leave out what it does not need.`
  return new Refusal('too_large', message)
}

/** Throws one refusal for all the problems, if there are any. */
export function refuseProblems(problems: Problem[]): void {
  const [first] = problems
  if (!first) return
  const rest = problems.length === 1 ? '' : ` The package has ${problems.length} such problems in all.`
  throw new Refusal('invalid', first.message + rest, { problems: problems.slice(0, MAX_LISTED) })
}
