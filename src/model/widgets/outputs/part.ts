import { isNonFinite } from '../../units/numeral'
import { describeValue } from '../../values/describe'
import { getOwn } from '../../values/own-keys'
import { isRecord, type Value, type Values } from '../../values/value'
import type { Walk } from '../../values/walk'
import { excerpt } from '../../wording'
import type { Datum, Position } from './shapes'

/**
 * A part of an output, and where it lies. A part that is not what it is read as reports that and gives a
 * stand-in, so a reader is written as if nothing could go wrong, and finds every problem in one pass.
 */
export class Part {
  private isBroken = false

  constructor(
    readonly value: Value | undefined,
    private readonly walk: Walk,
    private readonly step: string | number,
    private readonly parent?: Part,
  ) {}

  get isAbsent(): boolean {
    return this.value === undefined || this.value === null
  }

  private get path(): string {
    if (!this.parent) return String(this.step)
    return `${this.parent.path}${typeof this.step === 'number' ? `[${this.step}]` : `.${excerpt(this.step)}`}`
  }

  private get isWithinBroken(): boolean {
    return this.isBroken || (this.parent?.isWithinBroken ?? false)
  }

  report(predicate: string): void {
    if (!this.walk.full && !this.isWithinBroken) {
      this.walk.add({ path: this.path, message: `The output ${this.path} ${predicate}` })
    }
    this.isBroken = true
  }

  needs<T>(what: string, standIn: T): T {
    this.report(
      this.value === undefined
        ? `is missing. It needs ${what}.`
        : `needs ${what}, but got ${describeValue(this.value)}.`,
    )
    return standIn
  }

  record(): Values {
    return isRecord(this.value) ? this.value : this.needs('a mapping', {})
  }

  /** The field of the first of these names that has a value. */
  get(name: string, ...aliases: string[]): Part {
    const record = isRecord(this.value) ? this.value : this.needs(`a mapping with "${name}"`, {})
    const found = [name, ...aliases].find((key) => (getOwn(record, key) ?? null) !== null) ?? name
    return new Part(getOwn(record, found), this.walk, found, this)
  }

  at(index: number): Part {
    const items = Array.isArray(this.value) ? this.value : this.needs('a list', [])
    return new Part(items[index], this.walk, index, this)
  }

  list<T>(read: (item: Part, index: number) => T): T[] {
    if (!Array.isArray(this.value)) return this.needs('a list', [])
    return this.value.map((item, index) => read(new Part(item, this.walk, index, this), index))
  }

  entries<T>(read: (item: Part, key: string) => T): T[] {
    return Object.entries(this.record()).map(([key, item]) => read(new Part(item, this.walk, key, this), key))
  }

  /** Undefined where the tool left this out. */
  get optional(): Part | undefined {
    return this.isAbsent ? undefined : this
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.needs('text', '')
  }

  /** A name or label, which tools also give as a number. */
  name(): string {
    return this.value === undefined || typeof this.value === 'object'
      ? this.needs('text or a number', '')
      : String(this.value)
  }

  number(): number {
    const { value } = this
    if (typeof value === 'number') return value
    return typeof value === 'bigint' || isNonFinite(value) ? Number(value) : this.needs('a number', 0)
  }

  finite(): number {
    const number = this.number()
    return Number.isFinite(number) ? number : this.needs('a finite number', 0)
  }

  datum(): Datum {
    return this.value === null ? null : this.number()
  }

  data(): Datum[] {
    return this.list((item) => item.datum())
  }

  position(): Position {
    return typeof this.value === 'number' ? this.value : this.name()
  }
}
