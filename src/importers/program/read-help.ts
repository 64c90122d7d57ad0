import { stripVTControlCharacters } from 'node:util'
import type { Choice } from '../../model/imports'
import { type Entry, entriesOf, type Flag, flagsOf, withOpposites } from './option-lines'
import { readUsage, type UsageItem, usageForms } from './usage'

export interface Operand {
  /** As the usage line writes it. */
  word: string
  required: boolean
  repeated: boolean
  description: string
}

/** What a program's help says of how to call it. */
export interface Help {
  description: string
  flags: Flag[]
  operands: Operand[]
  /** The flags that the usage line puts after the operands. */
  lastFlags: Flag[]
  subcommands: Choice[]
  /** Its parser is one that reads everything after `--` as operands. */
  knowsEndOfOptions: boolean
  readsStdin: boolean
}

const LONGEST_LINE = 1000
const STANDS_FOR_FLAGS = /^-?(options?|flags?|switches|opts)$/i
const STANDS_FOR_COMMAND = /^(sub)?(command|cmd)$/i
const ABOUT_ITSELF = /^--?(help|version|usage|\?|install-completion|show-completion)$/
/**
 * argparse, click and typer, GNU getopt, cobra and clap, and a usage line that shows it. `[OPTION]` is no sign: a
 * parser written by hand has that too, and would read `--` as the number 0.
 */
const KNOWN_PARSER =
  /show this help message and exit|Show this message and exit|display this help\n|--help\s+(help for|Print help|(display|give|output) this help)|\[--\]/

function linesOf(text: string): string[] {
  return stripVTControlCharacters(text)
    .replace(/.[\b]/g, '')
    .split(/\r\n?|\n/)
    .map((line) =>
      line
        .slice(0, LONGEST_LINE)
        // Typer draws boxes.
        .replace(/^\s*╭─ (.*?) ─.*/, '$1:')
        .replace(/^│ (?:\* | {2}(?= +\S))?(.*)│\s*$/, '  $1')
        .replace(/^\s*╰.*/, '')
        .trimEnd(),
    )
}

/** In `[-abc]` each letter is a switch, unless the help lists `-abc` itself. */
function unbundled(item: UsageItem, listed: Flag[]): UsageItem[] {
  const { word, values } = item
  const isBundle =
    /^-[A-Za-z0-9]{2,}$/.test(word) &&
    values.length === 0 &&
    !listed.some(({ names }) => names.includes(word))
  return isBundle ? [...word.slice(1)].map((letter) => ({ ...item, word: `-${letter}` })) : [item]
}

/** The listed flags, with those that only the usage line has, and what it says of all. */
function mergedFlags(listed: Flag[], items: UsageItem[]): Flag[] {
  const flags = [...listed]
  for (const { word, values, attached, repeated, optional } of items) {
    const known = flags.find(({ names }) => names.includes(word))
    const isMany =
      repeated && values.length > 0 && values.every((value) => value === values[0]) && values.length > 1
    if (!known)
      flags.push({
        names: [word],
        values: isMany ? values.slice(0, 1) : values,
        attached,
        repeated: isMany,
        required: !optional,
        description: '',
      })
    else {
      known.required ||= !optional
      // BSD helps name a value only in the usage line.
      if (known.values.length === 0 && optional && !attached) known.values = values
    }
  }
  const isAboutItself = ({ names, values, description }: Flag): boolean =>
    values.length === 0 &&
    (names.some((name) => ABOUT_ITSELF.test(name)) ||
      (names.join() === '-h' && /^$|\b(help|usage)\b/i.test(description)))
  const seen = new Set<string>()
  return flags.filter(
    (flag) => !isAboutItself(flag) && flag.names.every((name) => !seen.has(name) && seen.add(name)),
  )
}

const isOperand = ({ word }: UsageItem): boolean => !word.startsWith('-') && !STANDS_FOR_FLAGS.test(word)

function lastFlagsOf(form: UsageItem[], flags: Flag[]): Flag[] {
  const end = form.findLastIndex(isOperand)
  const others = form.findIndex(({ word }) => STANDS_FOR_FLAGS.test(word))
  return flags.filter(({ names }) => {
    const own = form.findIndex(({ word }) => names.includes(word))
    return end !== -1 && (own === -1 ? others : own) > end
  })
}

function operandsOf(forms: UsageItem[][], entries: Entry[]): Operand[] {
  const [first = [], ...others] = forms.map((items) => items.filter(isOperand))
  // Such as LAST, then FIRST LAST: the longest form holds the others.
  const longest = others.reduce(
    (best, form) =>
      form.length > best.length &&
      best.length > 0 &&
      best.every(({ word }) => form.some((item) => item.word === word))
        ? form
        : best,
    first,
  )
  const operands: Operand[] = []
  for (const { word, repeated } of longest) {
    const previous = operands.at(-1)
    if (previous?.word === word && repeated) previous.repeated = true
    else {
      const entry = entries.find(
        ({ term }) => term.replace(/^[<[]|[>\]]?(\.\.\.)?$/g, '').toLowerCase() === word.toLowerCase(),
      )
      const required = first.some((item) => item.word === word && !item.optional)
      operands.push({ word, required, repeated, description: entry?.description ?? '' })
    }
  }
  return operands
}

function subcommandsOf(operands: Operand[], entries: Entry[], lines: string[]): Choice[] {
  const set = operands.find(({ word, repeated }) => /^\{[^|]*\}$/.test(word) && repeated)
  if (set) {
    return set.word
      .slice(1, -1)
      .split(',')
      .map((value) => {
        const line = lines.find((text) => /^\s/.test(text) && text.trim().startsWith(`${value}  `))
        return { value, label: line?.trim().slice(value.length).trim() ?? '' }
      })
  }
  const named = entries.filter(({ term }) => /^[a-z][\w-]*$/.test(term) && term !== 'help')
  const hasPlace = operands.some(({ word }) => STANDS_FOR_COMMAND.test(word))
  const headed = named.filter(({ heading }) => /^[\w ]*commands:?$/i.test(heading))
  const found =
    headed.length > 0 || !hasPlace ? headed : named.filter(({ heading }) => !/argument/i.test(heading))
  return found.map(({ term, description }) => ({ value: term, label: description }))
}

/** The first prose that is neither the usage nor a complaint about `--help`. */
function descriptionOf(lines: string[], forms: string[], entries: Entry[]): string {
  const isProse = (line: string): boolean => {
    const text = line.trim()
    const isUsage =
      /^(usage|or):/i.test(text) || forms.some((form) => text.endsWith(form.trim()) || form.includes(text))
    const isListed = entries.some(
      ({ term, description }) => description && text.startsWith(term) && text !== term,
    )
    return (
      /^\p{L}.* .*[^:]$/u.test(text) &&
      !isUsage &&
      !isListed &&
      !/(illegal|unknown|invalid|unrecognized) option|copyright| \[-/i.test(text)
    )
  }
  const end = lines.findIndex(
    (line) => /^\s*--?\w/.test(line) && !forms.some((form) => form.includes(line.trim())),
  )
  const head = end === -1 ? lines : lines.slice(0, end)
  const start = head.findIndex(isProse)
  const stop = head.findIndex((line, index) => index > start && !isProse(line))
  return start === -1
    ? ''
    : head
        .slice(start, stop === -1 ? undefined : stop)
        .map((line) => line.trim())
        .join(' ')
}

/** Null for text that is no help. `words` counts the program's name and its subcommands. */
export function readHelp(text: string, words: number): Help | null {
  const lines = linesOf(text)
  const forms = usageForms(lines, words).map((form) => (/^\s*of \S+:$/.test(form) ? '' : form))
  const entries = entriesOf(
    lines.filter((line) => !line.trim() || !forms.some((form) => form.includes(line.trim()))),
  )
  const listed = entries.flatMap(flagsOf)
  if (forms.length === 0 && listed.length < 2) return null
  const items = forms.map(readUsage)
  const form = (items[0] ?? []).flatMap((item) =>
    STANDS_FOR_FLAGS.test(item.word) ? item : unbundled(item, listed),
  )
  const inUsage = form.filter(({ word }) => /^--?\w/.test(word) && !STANDS_FOR_FLAGS.test(word))
  const flags = withOpposites(mergedFlags(listed, inUsage))
  const operands = operandsOf(items, entries)
  return {
    description: descriptionOf(lines, forms.filter(Boolean), entries),
    flags,
    operands,
    lastFlags: lastFlagsOf(form, flags),
    subcommands: subcommandsOf(operands, entries, lines),
    knowsEndOfOptions: KNOWN_PARSER.test(text),
    readsStdin: /standard\s+input|\bstdin\b/i.test(text),
  }
}
