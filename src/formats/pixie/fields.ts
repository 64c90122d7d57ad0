import { writeJson } from '../../model/json'
import { didYouMean } from '../../model/suggest'
import { getOwn } from '../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { excerpt, listed, quote } from '../../model/wording'

/** Something wrong with tool.json, under the validator's check that reports it. */
export interface ToolFinding {
  check: 'tool_json_parses' | 'schemas_coherent'
  status: 'warn' | 'fail'
  message: string
}

/** Reads one object of tool.json. A wrong field becomes a finding, and reads as absent, as does null. */
export class Fields {
  private readonly asked = new Set<string>()

  constructor(
    private readonly values: Values,
    /** Such as `inputs[2]`. Empty at the top. */
    readonly path: string,
    private readonly findings: ToolFinding[],
  ) {}

  fail(key: string, predicate: string, check: ToolFinding['check'] = 'tool_json_parses'): undefined {
    this.report('fail', `${this.pathOf(key)} ${predicate}`, check)
  }

  warn(key: string, predicate: string): void {
    this.report('warn', `${this.pathOf(key)} ${predicate}`)
  }

  report(
    status: ToolFinding['status'],
    sentence: string,
    check: ToolFinding['check'] = 'tool_json_parses',
  ): void {
    this.findings.push({ check, status, message: `tool.json: ${sentence}` })
  }

  has(key: string): boolean {
    return Object.hasOwn(this.values, key)
  }

  any(key: string): Exclude<Value, null> | undefined {
    this.asked.add(key)
    return getOwn(this.values, key) ?? undefined
  }

  text(key: string): string | undefined {
    return this.read(key, 'text', (value) => typeof value === 'string')
  }

  requiredText(key: string, wanted = 'text', fits = (_text: string): boolean => true): string | undefined {
    if (this.any(key) === undefined) return this.fail(key, `is missing. It needs ${wanted}.`)
    return this.read(key, wanted, (value): value is string => typeof value === 'string' && fits(value))
  }

  flag(key: string): boolean | undefined {
    return this.read(key, 'true or false', (value) => typeof value === 'boolean')
  }

  amount(key: string, least: 'above 0' | '0 or more' = 'above 0'): number | undefined {
    const fits = (value: Value): value is number =>
      typeof value === 'number' && (least === 'above 0' ? value > 0 : value >= 0)
    return this.read(key, least === 'above 0' ? 'a number above 0' : 'a number, 0 or more', fits)
  }

  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    return this.read(key, listed(choices.map(quote), 'or'), (value): value is T =>
      choices.includes(value as T),
    )
  }

  texts(key: string): string[] | undefined {
    const fits = (value: Value): value is string[] =>
      Array.isArray(value) && value.every((item) => typeof item === 'string')
    return this.read(key, 'a list of texts', fits)
  }

  object(key: string): Fields | undefined {
    const value = this.read(key, 'an object', isRecord)
    return value && new Fields(value, this.pathOf(key), this.findings)
  }

  objects(key: string): Fields[] {
    const items = this.read(key, 'a list', (value) => Array.isArray(value)) ?? []
    return items.flatMap((item, index) =>
      isRecord(item)
        ? new Fields(item, this.pathOf(`${key}[${index}]`), this.findings)
        : (this.mismatch(`${key}[${index}]`, 'an object', item) ?? []),
    )
  }

  /** These fields are known, whatever they hold. */
  allow(keys: string[]): void {
    for (const key of keys) this.asked.add(key)
  }

  /** The fields that nothing has asked for. Pixie's skills write `source` and `citations` at any depth. */
  rest(): Values {
    const known = new Set([...this.asked, 'source', 'citations'])
    return Object.fromEntries(Object.entries(this.values).filter(([key]) => !known.has(key)))
  }

  warnOfRest(): void {
    for (const key of Object.keys(this.rest())) {
      this.warn(excerpt(key), `is not a known field, and is ignored.${didYouMean(key, this.asked)}`)
    }
  }

  private read<T extends Value>(
    key: string,
    wanted: string,
    fits: (value: Value) => value is T,
  ): T | undefined {
    const value = this.any(key)
    return value === undefined || fits(value) ? value : this.mismatch(key, wanted, value)
  }

  private mismatch(key: string, wanted: string, value: Value): undefined {
    this.fail(key, `needs ${wanted}, but is ${excerpt(writeJson(value))}.`)
  }

  private pathOf(key: string): string {
    return [this.path, key].filter(Boolean).join('.')
  }
}
