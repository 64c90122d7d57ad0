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
import { type Flag, longName } from './option-lines'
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

function switchInput(name: string, flag: Flag, words: string): Input {
  const { opposite } = flag
  const description = firstParagraph(opposite ? `${words} (False gives ${opposite}.)` : words)
  const given = [pythonText(longName(flag)), name, ...(opposite ? [pythonText(opposite)] : [])]
  return {
    port: { name, type: 'Boolean', required: false, description },
    parameter: { name, annotation: 'bool', fallback: opposite ? 'None' : 'False' },
    code: `cli.switch(${given.join(', ')})`,
  }
}

function flagInput(flag: Flag, help: Help, names: Identifiers): Input {
  const spelling = longName(flag)
  const [word, ...others] = flag.values
  // In `-f keyfile`, the value's name says more than the letter.
  const isNamedByValue = spelling.length === 2 && word !== undefined && /^<?[A-Za-z][\w -]+>?$/.test(word)
  const name = names.take(isNamedByValue ? word.toLowerCase() : spelling)
  const description = flag.description.replace(/\s*\[required\]/, '') || `The flag ${spelling}`
  if (word === undefined) return switchInput(name, flag, description)
  const kinds = flag.values.map((value) => valueKind(value, undashed(spelling), flag.description))
  const isAlike = kinds.every(
    ({ type }) => type === kinds[0]?.type && (type !== 'File' || others.length === 0),
  )
  const kind = isAlike ? (kinds[0] as ValueKind) : TEXT
  const input = valueInput(name, kind, flag.repeated || others.length > 0, flag.required, description)
  const more = [
    ...(flag.attached ? ['attached=True'] : []),
    ...(others.length > 0 && !flag.repeated ? [`count=${flag.values.length}`] : []),
    ...(kind === TEXT && !help.knowsEndOfOptions ? ['own_parser=True'] : []),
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
  const isRisky = hasDigitFlags && !help.knowsEndOfOptions && ['Integer', 'Numeric'].includes(guessed.type)
  const kind = isRisky ? TEXT : guessed
  const name = names.take(kind.type.startsWith('literal') ? 'choice' : word.toLowerCase())
  return valueInput(name, kind, repeated, required, description || `The operand ${word}`)
}

/** Operands are told apart only by their places. */
function inOrder(operands: Input[]): Input[] {
  let earlier: string | undefined
  let list: string | undefined
  return operands.map((input) => {
    const { name, type, required } = input.port
    const [isOptional, isList] = [required === false, type.startsWith('list[')]
    let { code } = input
    if (isOptional && list) {
      code = `cli.never(${code}, ${pythonText(`The program would take ${name} for a part of ${list}.`)})`
    } else if (earlier && (isOptional || isList)) {
      const message = pythonText(`${name} needs ${earlier} too.`)
      code = `cli.${isOptional ? 'after' : 'several'}(${earlier}, ${code}, ${message})`
    }
    if (isOptional) earlier = name
    if (isList) list = name
    return { ...input, code }
  })
}

/** A switch and its opposite are one input. */
const withoutOpposites = (flags: Flag[]): Flag[] =>
  flags.filter(({ names }, at) => !flags.slice(0, at).some(({ opposite = '' }) => names.includes(opposite)))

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
  const options = withoutOpposites(flags).map((flag) => ({
    ...flagInput(flag, help, names),
    isLast: help.lastFlags.includes(flag),
  }))
  const placed = (last: boolean): string[] =>
    options.flatMap(({ code, isLast }) => (isLast === last ? code : []))
  const inputs: Input[] = [...operands, ...options]
  const settings = help.knowsEndOfOptions ? ['knows_double_dash=True'] : []
  if (help.readsStdin) {
    const about = 'Text for the standard input of the program'
    const stdin = valueInput(names.take('stdin'), TEXT, false, false, about)
    inputs.push({ ...stdin, port: { ...stdin.port, widget: 'textarea' } })
    settings.push(`stdin=${stdin.code}`)
  }
  const call = [
    subcommands.length > 0 ? `[*PROGRAM, ${subcommands.map(pythonText).join(', ')}]` : 'PROGRAM',
    bracketed('options=[', placed(false), ']', 2),
    bracketed(
      'operands={',
      operands.map(({ port, code }) => `${pythonText(port.name)}: ${code}`),
      '}',
      2,
    ),
    ...(placed(true).length > 0 ? [bracketed('last_options=[', placed(true), ']', 2)] : []),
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
