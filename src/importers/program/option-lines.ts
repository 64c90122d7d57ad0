/** A flag as a line of the help gives it. */
export interface Flag {
  /** All its spellings, with their dashes. */
  names: string[]
  /** How each of its values is written. None for a switch. */
  values: string[]
  /** The help writes `--name=VALUE`. */
  attached: boolean
  /** It takes any number of values. */
  repeated: boolean
  required: boolean
  /** The word that turns a switch off. */
  opposite?: string
  description: string
}

/** An indented term and the words beside and below it: a flag, an operand or a subcommand. */
export interface Entry {
  heading: string
  term: string
  description: string
}

const NAME = /^(--?(?:\[no-?\])?[A-Za-z0-9?][\w-]*)/
const VALUE =
  /^(<[^<>]*>|\{[^{}]*\}|\[[^\][ ]*\|[^\][ ]*\]|[A-Z][A-Z0-9_:|,.-]*(?![a-z])|\+?[a-z][\w|-]*(?=( [a-z]{1,5})?$))/

export const longName = ({ names }: Flag): string => names.reduce((a, b) => (b.length > a.length ? b : a), '')

const indentOf = (line: string): number => line.replaceAll('\t', '        ').search(/\S/)

export function entriesOf(lines: string[]): Entry[] {
  const entries: Entry[] = []
  let heading = ''
  let open: { entry: Entry; indent: number } | undefined
  for (const line of lines) {
    const [text, indent] = [line.trim(), indentOf(line)]
    const isFlag = NAME.test(text)
    // Long names without a short one stand four columns further in.
    if (open && indent > open.indent && !(isFlag && indent <= open.indent + 6)) {
      open.entry.description = `${open.entry.description} ${text}`.trim()
    } else if (indent > 0 || isFlag) {
      const [term = '', ...rest] = text.split(
        /(?:\s{2,}|\t)(?!\s|--?[A-Za-z][\w-]*(?:$|[=,[\t]|\s\s| [A-Z<]))/,
      )
      open = { entry: { heading, term, description: rest.join(' ').replace(/^[-:] /, '') }, indent }
      entries.push(open.entry)
    } else {
      open = undefined
      if (indent === 0) heading = text
    }
  }
  return entries
}

/** The flags of one line: several only for a pair such as `--fast / --no-fast`. */
export function flagsOf({ term, description }: Entry): Flag[] {
  const flag: Flag = { names: [], values: [], attached: false, repeated: false, required: false, description }
  const flags = [flag]
  let current = flag
  // click's ways to write a bounded number and a tuple.
  let rest = term.replace(/\b(FLOAT|INTEGER) RANGE\b/g, '$1').replace(/<([A-Z]+(?: [A-Z]+)+)>\.\.\./, '$1')
  for (let name = NAME.exec(rest); name; name = NAME.exec(rest)) {
    current.names.push((name[1] as string).replace(/\[no-?\]/, ''))
    if (name[0].includes('[no-]')) current.opposite = name[0].replace('[no-]', 'no-')
    // A value that may be left out is left out.
    rest = rest.slice(name[0].length).replace(/^ ?\[=[^\]]*\]|^\[[^\]]*\]/, '')
    const values: string[] = []
    const attached = rest.startsWith('=')
    if (attached) {
      values.push(/^=(<[^<>]*>|\{[^{}]*\}|\S*?(?=,?(?:\s|$)))/.exec(rest)?.[1] ?? '')
      rest = rest.slice((values[0] as string).length + 1)
    }
    for (let value = valueAt(rest); value && !attached; value = valueAt(rest)) {
      values.push(value.replace(/[.,]+$/, ''))
      current.repeated ||= value.endsWith('...')
      rest = rest.slice(value.length + 1)
    }
    const more = /^ \[(\S+?)(?: ?\.\.\.)?\]/.exec(rest)
    if (more && !attached) {
      current.repeated ||= more[0].includes('...')
      if (values.length === 0) values.push(more[1] as string)
      rest = rest.slice(more[0].length)
    }
    if (values.length > 0) Object.assign(current, { values, attached })
    if (rest.startsWith(' / -')) {
      current = { ...flag, names: [] }
      flags.push(current)
    }
    rest = rest.replace(/^(\s*[,|/]\s*|\s+(or )?)/, '')
  }
  if (flag.names.length === 0) return []
  if (flags.length === 2) [flag.opposite, current.opposite] = [longName(current), longName(flag)]
  // What is left stood only one space from the flag.
  const words = `${rest} ${description}`.trim()
  const required = /(?:[[(]|; )required[\])]/i.test(words) && flags.length === 1
  return flags.flatMap((one) => withNegative({ ...one, description: words, required }))
}

const valueAt = (rest: string): string | undefined =>
  rest.startsWith(' ') ? VALUE.exec(rest.slice(1))?.[1] : undefined

/** argparse lists `--cache, --no-cache` as if they were one flag. */
function withNegative(flag: Flag): Flag[] {
  const negative = flag.names.filter(
    (name) => flag.names.includes(name.replace(/^--no-(.+)|.+/, '--$1')) && name.startsWith('--no-'),
  )
  if (negative.length === 0) return [flag]
  return [
    { ...flag, names: flag.names.filter((name) => !negative.includes(name)) },
    { ...flag, names: negative },
  ]
}

/** Pairs `--creep` with `--no-creep`. Go's flags are turned off by a value. */
export function withOpposites(flags: Flag[]): Flag[] {
  const switches = new Set(flags.flatMap(({ names, values }) => (values.length === 0 ? names : [])))
  return flags.map((flag) => {
    if (flag.values.length > 0) return flag
    const name = longName(flag)
    const other = name.startsWith('--no-') ? name.replace('no-', '') : name.replace('--', '--no-')
    const byValue = flag.description.includes('(default true)') ? `${name}=false` : undefined
    return { ...flag, opposite: flag.opposite ?? (other !== name && switches.has(other) ? other : byValue) }
  })
}
