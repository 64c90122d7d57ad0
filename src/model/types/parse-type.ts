import { DEFAULT_LIMITS, describeLimit, type Limits } from '../limits'
import { type Problem, type Result, succeed } from '../result'
import { ScanError, Scanner } from '../scanner'
import { didYouMean } from '../suggest'
import { isRecord } from '../values/value'
import { quote } from '../wording'
import { namedType, TYPE_CATALOG } from './catalog'
import type { LiteralType, PortType } from './port-type'

const NAME = /[\p{L}\p{N}_]+/uy
const BARE_FIELD = /[^\s:,[\]{}"']+/y
const BARE_MEMBER = /[^,[\]"'][^,[\]]*/y
const LOOKS_NUMERIC = /^[-+]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/
const EXTENSION = /^[\p{L}\p{N}_+-]+(?:\.[\p{L}\p{N}_+-]+)*$/u

const KNOWN_NAMES = [...TYPE_CATALOG.map(({ name }) => name), 'list', 'dict', 'literal']
const FOREIGN_NAMES = new Map(
  Object.entries({
    int: 'Integer',
    str: 'String',
    text: 'String',
    bool: 'Boolean',
    number: 'Float',
    double: 'Float',
    array: 'list',
    enum: 'literal',
    path: 'File',
    any: 'Object',
    torque: 'Moment',
    speed: 'Velocity',
  }),
)

/** Stands in for a part that is wrong, so that the rest is still read and all problems come at once. */
const UNREADABLE: PortType = { kind: 'object' }

/**
 * Reads a type expression: text such as `list[Force]`, or a struct given as an object. A problem's path
 * names the struct field that it lies in.
 */
export function parseType(expression: unknown, limits: Limits = DEFAULT_LIMITS): Result<PortType> {
  const reader = new TypeReader(limits)
  const type = reader.read(expression, { path: '', depth: 0 })
  return reader.problems.length > 0 ? { ok: false, problems: reader.problems } : succeed(type)
}

interface Place {
  path: string
  /** How many lists, dicts and structs lie around it. */
  depth: number
}

function within({ path, depth }: Place, field?: string): Place {
  return { path: field === undefined ? path : path ? `${path}.${field}` : field, depth: depth + 1 }
}

class TypeReader {
  readonly problems: Problem[] = []

  constructor(private readonly limits: Limits) {}

  read(expression: unknown, place: Place): PortType {
    try {
      if (typeof expression === 'string') return this.readWhole(expression, place)
      if (!isRecord(expression)) {
        return this.report(
          place,
          'A type is text, such as Length or list[Force], or a mapping of fields to types.',
        )
      }
      this.checkDepth(place)
      const fields = Object.entries(expression)
      return this.struct(
        fields.map(([name, field]) => [name, this.read(field, within(place, name))]),
        place,
      )
    } catch (error) {
      if (!(error instanceof ScanError)) throw error
      const subject = typeof expression === 'string' ? `The type ${quote(expression)}` : 'The type'
      return this.report(place, `${subject} cannot be read: ${error.message}.`)
    }
  }

  private report({ path }: Place, message: string): PortType {
    this.problems.push({ path, message })
    return UNREADABLE
  }

  private checkDepth({ depth }: Place): void {
    if (depth < this.limits.nesting) return
    throw new ScanError(`it is nested deeper than ${describeLimit(this.limits, 'nesting')}`)
  }

  private readWhole(text: string, place: Place): PortType {
    const scanner = new Scanner(text)
    const type = this.readNext(scanner, place)
    scanner.expectEnd()
    return type
  }

  private readNext(scanner: Scanner, place: Place): PortType {
    if (scanner.take('{')) return this.readStruct(scanner, place)
    const name = scanner.match(NAME) ?? scanner.fail('a type name')
    if (name === 'list' || name === 'dict') return this.readCollection(name, scanner, place)
    if (name === 'literal') return this.readLiteral(scanner, place)
    if (name === 'File') return this.readFile(scanner, place)
    const type = namedType(name)
    if (type) return type
    // Whatever follows in brackets cannot be judged without knowing the type.
    scanner.match(/\[(?:[^[\]]|\[[^[\]]*\])*\]/y)
    const meant = didYouMean(FOREIGN_NAMES.get(name.toLowerCase()) ?? name, KNOWN_NAMES)
    return this.report(place, `${quote(name)} is not a known type.${meant}`)
  }

  private readCollection(kind: 'list' | 'dict', scanner: Scanner, place: Place): PortType {
    this.checkDepth(place)
    const example = kind === 'list' ? 'list[Float]' : 'dict[str, Float]'
    if (!scanner.take('[')) throw new ScanError(`a ${kind} names the type of its items, as in ${example}`)
    if (kind === 'dict' && !scanner.match(/(?:str|String)\s*,/y)) {
      throw new ScanError(`the keys of a dict are always str, as in ${example}`)
    }
    const item = this.readNext(scanner, within(place))
    scanner.expect(']')
    return { kind, item }
  }

  private readStruct(scanner: Scanner, place: Place): PortType {
    this.checkDepth(place)
    const fields = scanner.items('}', (): [string, PortType] => {
      const name = scanner.quoted() ?? scanner.match(BARE_FIELD) ?? scanner.fail('a field name')
      scanner.expect(':')
      const inner = within(place, name)
      const asJson = scanner.quoted()
      return [name, asJson === undefined ? this.readNext(scanner, inner) : this.read(asJson, inner)]
    })
    return this.struct(fields, place)
  }

  private struct(fields: [string, PortType][], place: Place): PortType {
    if (fields.length === 0)
      return this.report(place, 'A struct needs at least one field. For any JSON, use Object.')
    const seen = new Set<string>()
    for (const [name] of fields) {
      if (name === '') this.report(place, 'A field of a struct needs a name.')
      else if (seen.has(name)) this.report(place, `The field ${quote(name)} appears twice.`)
      seen.add(name)
    }
    return { kind: 'struct', fields: fields.map(([name, type]) => ({ name, type, required: true })) }
  }

  private readLiteral(scanner: Scanner, place: Place): PortType {
    const readMember = (): LiteralType['members'][number] =>
      scanner.quoted() ?? bareMember(scanner.match(BARE_MEMBER)?.trim() ?? scanner.fail('a choice'))
    const members = scanner.take('[') ? scanner.items(']', readMember) : []
    if (members.length === 0)
      return this.report(place, 'A literal lists its choices, as in literal[fine, coarse].')
    return { kind: 'literal', members: [...new Set(members)] }
  }

  private readFile(scanner: Scanner, place: Place): PortType {
    const readExtension = (): string =>
      scanner.quoted() ?? scanner.match(BARE_MEMBER)?.trim() ?? scanner.fail('an extension')
    const limited = scanner.take('[')
    const extensions = limited ? scanner.items(']', readExtension) : []
    if (place.depth > 0) {
      return this.report(
        place,
        'A File cannot be inside a list, dict or struct, as each file is uploaded to a port of its own. ' +
          'Give it its own port, or take one zip.',
      )
    }
    if (limited && extensions.length === 0)
      this.report(place, 'File[] allows no file. For any file, write File.')
    for (const extension of extensions.filter((candidate) => !EXTENSION.test(candidate))) {
      this.report(
        place,
        `${quote(extension)} is not an extension. Write each without a dot, as in File[csv,txt].`,
      )
    }
    return { kind: 'file', extensions: [...new Set(extensions.map((extension) => extension.toLowerCase()))] }
  }
}

function bareMember(text: string): string | number {
  if (!LOOKS_NUMERIC.test(text)) return text
  const number = Number(text)
  if (Number.isFinite(number) && (Number.isSafeInteger(number) || /[.eE]/.test(text)))
    return number === 0 ? 0 : number
  throw new ScanError(`${quote(text)} is too large for a choice; put it in quotes to make it text`)
}
