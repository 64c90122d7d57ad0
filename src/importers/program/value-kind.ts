import { literalType } from '../draft'

/** What one value is, as far as a help text tells. */
export interface ValueKind {
  type: string
  annotation: string
  /** It names a file that the program will write. */
  isWritten?: boolean
}

export const TEXT: ValueKind = { type: 'String', annotation: 'str' }
/** Under `float`, a long whole number such as a seed would be rounded. */
const NUMERIC: ValueKind = { type: 'Numeric', annotation: 'int | float' }
const INTEGER = /^(u?int(eger|\d+)?|count|cols|bits|rounds)$/i
const NUMBER = /^(float\d*|double|real|decimal|n|num|number|seconds|secs)$/i
const FILE = /((?<!pro)file(name)?|(?<!x|json)path)s?$|^(in|out)put$|^file\d$/i
const WRITTEN = /^out|[ _-]out|^(dest|target)/i
const SAYS_WRITTEN =
  /\b(write|written|save|output)s?\b[^.;]*\b(to|into)\b|\b(output|result) file|file to (write|create)|where to (write|save)/i
const QUANTITY =
  /(^|[_-])(length|width|height|depth|diameter|radius|thickness|span|area|volume|force|load|mass|weight|density|pressure|stress|modulus|inertia|torque|moment|power|temperature|speed|velocity|angle|factor|ratio|rate|tolerance)$/i
const SAYS_NUMBER =
  /\bdefaults?(?: to| is|[:=])? ?-?\d+(\.\d+)?(e[-+]?\d+)?[\]);]|\bnumber of\b|(\bin |[[(])(mm|cm|m|met(re|er)s|kg|[kM]?N|[kMG]?Pa|bar|psi|[kM]?W|Hz|rpm|degrees|seconds|°C|K)(?![\w-])/

function choicesIn(word: string): string[] {
  const members = /^\{.*\}$/.test(word)
    ? word.slice(1, -1).split(/[,|]/)
    : word.replace(/^[[<]|[\]>]$/g, '').split('|')
  return members.length > 1 && members.every((member) => /^(?!-\D)[^\s<>]+$/.test(member))
    ? [...new Set(members)]
    : []
}

/**
 * `word` is how the help writes the value, and `name` the flag's or operand's. Text is the safe guess, as it
 * reaches the program just as it was typed. A number that may be whole is Numeric, so that 3 is not sent as 3.0.
 */
export function valueKind(word: string, name: string, description: string): ValueKind {
  const choices = choicesIn(word)
  if (choices.length > 0) return { type: literalType(choices), annotation: 'str' }
  const bare = word.replace(/^[<+]|>$/g, '')
  if (INTEGER.test(bare)) return { type: 'Integer', annotation: 'int' }
  if (NUMBER.test(bare)) return NUMERIC
  if (/^(text|str(ing)?)$/i.test(bare) && !FILE.test(name)) return TEXT
  const isFile =
    FILE.test(bare) ||
    FILE.test(name) ||
    /^(\w+ ){0,2}file (of|with|that|holding|to)\b|^path (to|of)\b/i.test(description)
  if (/\b(dir|directory|folder)\b/i.test(`${bare} ${description}`) && !/file/i.test(bare)) return TEXT
  const saysWritten = SAYS_WRITTEN.test(description) && !/^in/i.test(name)
  if (isFile && (WRITTEN.test(bare) || WRITTEN.test(name) || saysWritten)) return { ...TEXT, isWritten: true }
  if (isFile) return { type: 'File', annotation: 'Path' }
  return QUANTITY.test(name) || SAYS_NUMBER.test(description) ? NUMERIC : TEXT
}
