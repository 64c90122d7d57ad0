import { didYouMean } from '../suggest'
import type { LiteralType, StringType } from '../types/port-type'
import { counted, quote } from '../wording'
import { compilePattern } from './pattern'
import type { Value } from './value'
import type { Walk } from './walk'

const compiledPatterns = new WeakMap<StringType, RegExp | undefined>()

export function checkString(value: unknown, type: StringType, walk: Walk): Value {
  if (typeof value !== 'string') {
    const quotable = walk.direction === 'input' && typeof value === 'number'
    return walk.mismatch(value, type, quotable ? ' Put it in quotes.' : '')
  }
  if (walk.direction === 'output') return value
  const { minLength, maxLength, pattern } = type
  if (minLength !== undefined || maxLength !== undefined) {
    checkSize(countCharacters(value), { least: minLength, most: maxLength, noun: 'character' }, walk)
  }
  if (pattern === undefined) return value
  if (!compiledPatterns.has(type)) compiledPatterns.set(type, compilePattern(pattern))
  const compiled = compiledPatterns.get(type)
  if (!compiled)
    return walk.report(
      `cannot be checked: the pattern ${pattern} is not supported. Simplify it in the package.`,
    )
  return compiled.test(value)
    ? value
    : walk.report(`must match the pattern ${pattern}, but got ${quote(value)}.`)
}

/** Counts as Python does: an emoji is one character, not two code units. */
function countCharacters(text: string): number {
  let count = 0
  for (const _character of text) count++
  return count
}

export function checkSize(
  size: number,
  { least, most, noun }: { least?: number; most?: number; noun: string },
  walk: Walk,
): void {
  if (least !== undefined && size < least)
    walk.report(`needs at least ${counted(least, noun)}, but has ${size}.`)
  if (most !== undefined && size > most) walk.report(`takes at most ${counted(most, noun)}, but has ${size}.`)
}

/** The member that is written as `spelling`, whether it is text or not. */
export function memberSpelled(spelling: string, { members }: LiteralType): Value | undefined {
  return members.includes(spelling) ? spelling : members.find((member) => String(member) === spelling)
}

export function checkLiteral(value: unknown, type: LiteralType, walk: Walk): Value {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') {
    return walk.mismatch(value, type)
  }
  if (type.members.includes(value)) return value
  // YAML and spreadsheets turn the grade "8.8" into a number, and forms turn the number 2 into text.
  const member = walk.direction === 'input' ? memberSpelled(String(value), type) : undefined
  if (member !== undefined) return member
  if (typeof value !== 'string') return walk.mismatch(value, type)
  const words = type.members.filter((candidate) => typeof candidate === 'string')
  // A near miss among sizes (M11 for M10) is another size, not a slip.
  const sameLetters = words.filter((word) => word.toLowerCase() === value.toLowerCase())
  return walk.mismatch(value, type, didYouMean(value, /\d/.test(value) ? sameLetters : words))
}
