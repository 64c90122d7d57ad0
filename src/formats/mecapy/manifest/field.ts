import { didYouMean } from '../../../model/suggest'
import { flagOf } from '../../../model/values/yaml-value'
import { quote } from '../../../model/wording'
import type { YamlEntry, YamlNode } from '../../../model/yaml'
import type { CheckName, Findings, Place } from '../findings'

/** Where faults go: the manifest's file name, and the check that they count against. */
interface Reporting {
  file: string
  findings: Findings
  check: CheckName
}

/**
 * One value of the manifest, present or not. Each reader gives undefined for a value that is absent or
 * empty, and also for one of the wrong kind, which it reports with its line.
 */
export class Field {
  readonly key: string
  readonly place: Place
  readonly node: YamlNode | undefined

  constructor(
    private readonly reporting: Reporting,
    /** Such as `package.name`. Empty at the top. */
    readonly path: string,
    { key, line, node }: Omit<YamlEntry, 'node'> & { node?: YamlNode },
  ) {
    this.key = key
    this.place = { file: reporting.file, line }
    this.node = node?.kind === 'scalar' && node.value === null ? undefined : node
  }

  get given(): boolean {
    return this.node !== undefined
  }

  /** The keys of a mapping. Anything else has none. */
  get keys(): string[] {
    return this.node?.kind === 'map' ? [...this.node.entries.keys()] : []
  }

  /** The same field, with its faults and those of its children counted against another check. */
  under(check: CheckName): Field {
    return new Field({ ...this.reporting, check }, this.path, { ...this.entry(this.key), node: this.node })
  }

  /** Whether the key is there, even with an empty value. */
  has(key: string): boolean {
    return this.node?.kind === 'map' && this.node.entries.has(key)
  }

  get(key: string): Field {
    const found = this.node?.kind === 'map' ? this.node.entries.get(key) : undefined
    return new Field(this.reporting, this.path ? `${this.path}.${key}` : key, found ?? this.entry(key))
  }

  fail(message: string): undefined {
    this.reporting.findings.fail(this.reporting.check, this.place, message)
  }

  warn(message: string): void {
    this.reporting.findings.warn(this.reporting.check, this.place, message)
  }

  /** Runs a reader, and gives null in place of its result if it reported a fault. */
  soundly<T>(read: () => T): T | null {
    const before = this.reporting.findings.failures
    const value = read()
    return this.reporting.findings.failures === before ? value : null
  }

  /** Fails with "<path> must be <wanted>, not <what it is>." */
  mustBe(wanted: string): undefined {
    const { node } = this
    if (!node) return this.fail(`${this.path} is missing. It must be ${wanted}.`)
    const found = node.kind === 'scalar' ? quote(node.text) : KIND_NAMES[node.kind]
    return this.fail(`${this.path || 'The manifest'} must be ${wanted}, not ${found}.`)
  }

  /** The fields of a mapping. */
  children(wanted = 'a mapping of names to values'): Field[] | undefined {
    if (this.node?.kind === 'map') return this.keys.map((key) => this.get(key))
    return this.given ? this.mustBe(wanted) : undefined
  }

  /** Warns of each key that is not known. False when this is something other than a mapping. */
  expectKeys(known: readonly string[], excused?: Set<string>): boolean {
    const children = this.children(`a mapping with keys such as ${known.slice(0, 2).join(' and ')}`)
    for (const child of children ?? []) {
      if (known.includes(child.key) || excused?.has(child.key)) continue
      child.warn(
        `"${child.key}" is not a key of ${this.path}, and is ignored.${didYouMean(child.key, known)}`,
      )
    }
    return children !== undefined || !this.given
  }

  /** The items of a list. Anything else stands for a list of itself. */
  items(): Field[] {
    if (this.node?.kind !== 'list') return this.given ? [this] : []
    return this.node.items.map(
      (node, index) =>
        new Field(this.reporting, `${this.path}[${index}]`, { key: '', line: node.line, node }),
    )
  }

  /** Text as it was written, so that `3.10` is not 3.1. */
  text(): string | undefined {
    if (this.node?.kind === 'scalar') return this.node.text.trim() || undefined
    return this.given ? this.mustBe('text (in quotes, if it starts with a bracket)') : undefined
  }

  /** Text that must be there and pass a test. */
  requiredText(wanted: string, accepts: (text: string) => boolean = () => true): string | undefined {
    const text = this.node?.kind === 'scalar' ? this.node.text.trim() : ''
    return text !== '' && accepts(text) ? text : this.mustBe(wanted)
  }

  flag(): boolean | undefined {
    if (!this.node) return undefined
    return (this.node.kind === 'scalar' ? flagOf(this.node.text) : undefined) ?? this.mustBe('true or false')
  }

  number(wanted: string, accepts: (value: number) => boolean): number | undefined {
    if (!this.node) return undefined
    const value = this.node.kind === 'scalar' && this.node.text.trim() ? Number(this.node.text) : Number.NaN
    return Number.isFinite(value) && accepts(value) ? value : this.mustBe(wanted)
  }

  choice<T extends string>(choices: readonly T[]): T | undefined {
    if (!this.node) return undefined
    const text = this.node.kind === 'scalar' ? this.node.text.trim().toLowerCase() : ''
    return choices.find((choice) => choice === text) ?? this.mustBe(`one of ${choices.join(', ')}`)
  }

  private entry(key: string): { key: string; line: number } {
    return { key, line: this.place.line ?? 1 }
  }
}

const KIND_NAMES = { list: 'a list', map: 'a mapping' }
