/** A word of a usage line, with what its brackets say of it. */
export interface UsageItem {
  /** `-f`, `--force`, or an operand's name without its angle brackets. */
  word: string
  /** For a flag: how its values are written. */
  values: string[]
  /** The value follows an `=`. */
  attached: boolean
  optional: boolean
  repeated: boolean
}

const TOKEN = /<[^<>]*>|\{[^{}]*\}|\.\.\.|[[\]()|=]|(?:(?!\.\.\.)[^\s[\]()|=<{])+/g
const IS_WORD = /^[^[\]()|=.]/

/** Each way to call the program, from the words after its name. */
export function usageForms(lines: string[], words: number): string[] {
  const start = lines.findIndex((line) => /(^|\s)usage(:|\s*$)/i.test(line))
  if (start === -1) return []
  const first = (lines[start] as string).replace(/^.*?usage:?\s*(python[\d.]* (-m )?)?/i, '').trim()
  const forms = first ? [first] : []
  for (const line of lines.slice(start + 1)) {
    const text = line.trim()
    const program = forms[0]?.split(/\s+/)[0]
    const another = /^(?:or|usage):\s*(.*)/i.exec(text)?.[1]
    if (forms.length === 0 && text === '') continue
    if (another !== undefined) forms.push(another)
    else if (program === undefined || (/^\s/.test(line) && text.split(/\s+/)[0] === program)) forms.push(text)
    else if (continuesUsage(line)) forms.push(`${forms.pop()} ${text}`)
    else break
  }
  // After the program's name come those of its subcommands, though some programs leave out the first.
  return forms.map((form) => form.replace(new RegExp(`^\\S+(\\s+[a-z][\\w-]*(?=\\s|$)){0,${words - 1}}`), ''))
}

function continuesUsage(line: string): boolean {
  const text = line.trim()
  if (!/^\s+\S/.test(line) || /\S\s{2,}\S/.test(text)) return false
  return /^[[({<|]/.test(text) || /^\s{7,}/.test(line)
}

function simplified(form: string): string {
  return (
    form
      // Some explain in words: [flags and input files in any order].
      .replace(/\[[a-z]+( [a-z]+){3,}\]/g, (words) => (words.includes('file') ? '[file...]' : ''))
      // One operand with choices, and not an operand for each.
      .replace(/\[(\w[\w.-]*(?:\|\w[\w.-]*)+)\]/g, '[{$1}]')
      .replace(/\((\w[\w.-]*(?:\|\w[\w.-]*)+)\)/g, '{$1}')
  )
}

export function readUsage(form: string): UsageItem[] {
  const tokens = simplified(form).match(TOKEN) ?? []
  const items: UsageItem[] = []
  const groups: { start: number; optional: boolean }[] = []
  /** The flag that a word would be the value of, and how deep in brackets it stands. */
  let open: { item: UsageItem; depth: number } | undefined
  for (const [index, token] of tokens.entries()) {
    const [previous, last] = [tokens[index - 1], items.at(-1)]
    if (token === '[' || token === '(') groups.push({ start: items.length, optional: token === '[' })
    else if (token === ']' || token === ')') {
      groups.pop()
      if (open && groups.length < open.depth) open = undefined
    } else if (token === '|') {
      // None of several alternatives is needed by itself.
      const group = groups.at(-1)
      for (const item of items.slice(group?.start ?? -1)) item.optional = true
      if (group) group.optional = true
    } else if (token === '=') {
      if (open?.item.values.length === 0) open.item.attached = true
    } else if (token === '...') {
      if (last) last.repeated = true
    } else if (IS_WORD.test(token)) {
      const optional = groups.some((group) => group.optional)
      if (open && !token.startsWith('-') && isValueOf(open, token, previous, groups.length)) {
        const joins = open.item.values.length > 0 && (previous === '|' || previous === '=')
        if (joins) open.item.values.push(`${open.item.values.pop()}${previous}${token}`)
        else open.item.values.push(token)
        continue
      }
      const item = {
        word: token.replace(/^<(.*)>$/, '$1'),
        values: [],
        attached: false,
        optional,
        repeated: false,
      }
      items.push(item)
      open = /^-./.test(token) && token !== '--' ? { item, depth: groups.length } : undefined
    }
  }
  return items
}

/** Within a flag's brackets every word is its own. Outside any, only the next one can be. */
function isValueOf(
  open: { item: UsageItem; depth: number },
  token: string,
  previous: string | undefined,
  depth: number,
): boolean {
  const { values } = open.item
  if (previous === '|') return values.length > 0
  if (open.depth > 0) return true
  return values.length === 0 ? depth === 0 : token === values[0]
}
