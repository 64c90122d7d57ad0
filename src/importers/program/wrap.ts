import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import { excerpt, quote } from '../../model/wording'
import type { DraftFunction, DraftPort } from '../draft'
import { asking } from '../importer'
import {
  bracketed,
  firstParagraph,
  functionCode,
  Identifiers,
  type Parameter,
  pythonText,
} from '../wrapper-code'
import type { Flag } from './option-lines'
import type { Help, Operand } from './read-help'
import { TEXT, type ValueKind, valueKind } from './value-kind'

/** A form with more is of no use, so the user chooses. */
const MOST_FLAGS = 40

interface Input {
  port: DraftPort
  parameter: Parameter
  /** The Python that gives its value to `cli`. */
  code: string
}

const longName = ({ names }: Flag): string => names.reduce((a, b) => (b.length > a.length ? b : a))
const undashed = (name: string): string => name.replace(/^-+/, '')

/** The flags of each help that become inputs: those named, with or without dashes, and all that are required. */
export function chooseFlags(helps: Help[], named: string[] | undefined): Flag[][] {
  const all = helps.flatMap(({ flags }) => flags)
  if (!named?.length) {
    if (helps.every(({ flags }) => flags.length <= MOST_FLAGS)) return helps.map(({ flags }) => flags)
    const choices = all.map((flag) => ({ value: undashed(longName(flag)), label: excerpt(flag.description) }))
    const text = `The program has ${all.length} flags. Which should become inputs?`
    throw asking({ option: 'inputs', text, choices, multiple: true })
  }
  const wanted = named.map((name) => undashed(name).replaceAll('_', '-'))
  const spellings = ({ names }: Flag): string[] => names.map((name) => undashed(name).replaceAll('_', '-'))
  const known = [
    ...all.flatMap(spellings),
    ...helps.flatMap(({ operands }) => operands.map(({ word }) => word.toLowerCase())),
  ]
  const problems = wanted
    .filter((name) => !known.includes(name))
    .map((name) => ({
      path: 'inputs',
      message: `The help lists no flag ${quote(name)}.${didYouMean(name, known)}`,
    }))
  if (problems.length > 0) throw Refusal.ofProblems(problems)
  return helps.map(({ flags }) =>
    flags.filter((flag) => flag.required || spellings(flag).some((name) => wanted.includes(name))),
  )
}

function valueInput(name: string, kind: ValueKind, isList: boolean, required: boolean, words: string): Input {
  // A port holds one file.
  const many = isList && kind.type !== 'File' && !kind.isWritten
  const description = firstParagraph(
    kind.isWritten ? `${words} (Give a file name. The file is kept with the job.)` : words,
  )
  return {
    port: {
      name,
      type: many ? `list[${kind.type}]` : kind.type,
      required: required ? undefined : false,
      description,
    },
    parameter: {
      name,
      annotation: many ? `list[${kind.annotation}]` : kind.annotation,
      fallback: required ? undefined : 'None',
    },
    code: kind.isWritten ? `cli.new_file(${name})` : name,
  }
}

function flagInput(flag: Flag, names: Identifiers): Input {
  const spelling = longName(flag)
  const [word, ...others] = flag.values
  // In `-f keyfile`, the value's name says more than the letter.
  const isNamedByValue = spelling.length === 2 && word !== undefined && /^<?[A-Za-z][\w -]+>?$/.test(word)
  const name = names.take(isNamedByValue ? word.toLowerCase() : spelling)
  const description = flag.description.replace(/\s*\[required\]/, '') || `The flag ${spelling}`
  if (word === undefined) {
    return {
      port: { name, type: 'Boolean', required: false, description: firstParagraph(description) },
      parameter: { name, annotation: 'bool', fallback: 'False' },
      code: `cli.switch(${pythonText(spelling)}, ${name})`,
    }
  }
  const kinds = flag.values.map((value) => valueKind(value, undashed(spelling), flag.description))
  const isAlike = kinds.every(
    ({ type }) => type === kinds[0]?.type && (type !== 'File' || others.length === 0),
  )
  const kind = isAlike ? (kinds[0] as ValueKind) : TEXT
  const input = valueInput(name, kind, flag.repeated || others.length > 0, flag.required, description)
  const more = [
    ...(flag.attached ? ['attached=True'] : []),
    ...(others.length > 0 && !flag.repeated ? [`count=${flag.values.length}`] : []),
  ]
  return { ...input, code: `cli.option(${[pythonText(spelling), input.code, ...more].join(', ')})` }
}

function operandInput(
  { word, required, repeated, description }: Operand,
  help: Help,
  names: Identifiers,
): Input {
  const guessed = valueKind(word, word, description)
  // Where -9 is a flag, a number must obey the rule for text, which may not start with a dash.
  const hasDigitFlags = help.flags.some((flag) => flag.names.some((name) => /^-(\d|NUM)/.test(name)))
  const isRisky = hasDigitFlags && !help.knowsEndOfOptions && ['int', 'float'].includes(guessed.annotation)
  const kind = isRisky ? TEXT : guessed
  const name = names.take(kind.type.startsWith('literal') ? 'choice' : word.toLowerCase())
  return valueInput(name, kind, repeated, required, description || `The operand ${word}`)
}

/** Operands are told apart only by their places. */
function inOrder(operands: Input[]): Input[] {
  let earlier: string | undefined
  return operands.map((input) => {
    const { name, required } = input.port
    if (required !== false) return input
    const message = pythonText(`${name} needs ${earlier} too.`)
    const code = earlier ? `cli.after(${earlier}, ${input.code}, ${message})` : input.code
    earlier = name
    return { ...input, code }
  })
}

const OUTPUTS: DraftPort[] = [
  { name: 'stdout', type: 'String', description: 'What the program printed' },
  { name: 'exit_code', type: 'Integer', description: 'Always 0, as any other fails the job' },
]

/** A function that runs `PROGRAM` with these subcommands. */
export function wrap(
  name: string,
  subcommands: string[],
  help: Help,
  flags: Flag[],
): { fn: DraftFunction; code: string } {
  const names = new Identifiers(['cli', 'PROGRAM'])
  const operands = inOrder(help.operands.map((operand) => operandInput(operand, help, names)))
  const options = flags.map((flag) => flagInput(flag, names))
  const inputs = [...operands, ...options]
  const settings = help.knowsEndOfOptions ? ['knows_double_dash=True'] : []
  if (help.readsStdin) {
    const about = 'Text for the standard input of the program'
    const stdin = valueInput(names.take('stdin'), TEXT, false, false, about)
    inputs.push({ ...stdin, port: { ...stdin.port, widget: 'textarea' } })
    settings.push(`stdin=${stdin.code}`)
  }
  const call = [
    subcommands.length > 0 ? `[*PROGRAM, ${subcommands.map(pythonText).join(', ')}]` : 'PROGRAM',
    bracketed(
      'options=[',
      options.map(({ code }) => code),
      ']',
      2,
    ),
    bracketed(
      'operands={',
      operands.map(({ port, code }) => `${pythonText(port.name)}: ${code}`),
      '}',
      2,
    ),
    ...settings,
  ]
  const description = firstParagraph(help.description) || `Runs ${name}.`
  const parameters = inputs.map(({ parameter }) => parameter)
  return {
    fn: {
      name,
      handler: `commands:${name}`,
      description,
      inputs: inputs.map(({ port }) => port),
      outputs: OUTPUTS,
    },
    code: functionCode(name, parameters, description, bracketed('return cli.run(', call, ')', 1)),
  }
}
