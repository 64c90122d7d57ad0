import { writeJson } from '../../../model/json'
import type { PortType } from '../../../model/types/port-type'
import { unitOf } from '../../../model/types/type-units'
import { childType, fieldNameOf } from '../../../model/types/walk-type'
import { readNumber } from '../../../model/units/read-number'
import { type Expectation, type ExpectedNumber, isLoose, isNumber } from '../../../model/values/expectation'
import { isRecord, type Value, type Values } from '../../../model/values/value'
import { toleranceOf } from './test-file'

interface Tolerance {
  relative: number
  absolute: number
  /** False for the default, which allows for rounding and so does not apply to integers. */
  stated: boolean
}

const ROUNDING: Tolerance = { relative: 1e-9, absolute: 0, stated: false }
const APPROX_KEYS = ['approx', 'rel_tol', 'abs_tol']

export function isApprox(written: Value): written is Values {
  return isRecord(written) && Object.hasOwn(written, 'approx')
}

/** Turns what a case expects into expectations in the outputs' own units. */
export class ExpectationReader {
  readonly problems: string[] = []
  readonly loose: { path: string; expected: ExpectedNumber }[] = []
  /** How many values will be compared. */
  count = 0

  /** `absolute` is the case's tolerance, if it has one. */
  constructor(private readonly absolute: number | null) {}

  readOutput(written: Value, type: PortType | undefined, name: string): Expectation {
    const { absolute } = this
    return this.read(
      written,
      type,
      name,
      absolute === null ? ROUNDING : { relative: 0, absolute, stated: true },
    )
  }

  private read(written: Value, type: PortType | undefined, path: string, tolerance: Tolerance): Expectation {
    if (isRecord(written)) {
      const approx = isApprox(written) && !(type?.kind === 'struct' && childType(type, 'approx'))
      if (approx)
        return this.read(written.approx ?? null, type, path, this.tolerance(written, path) ?? tolerance)
      return this.fields(written, type, path, tolerance)
    }
    this.count++
    if (Array.isArray(written)) {
      const item = childType(type, '')
      return {
        kind: 'list',
        items: written.map((each, index) => this.read(each, item, `${path}[${index}]`, tolerance)),
      }
    }
    if (typeof written === 'string' && type?.kind === 'number') {
      const converted = readNumber(written, type, path)
      if (!converted.ok) this.problems.push(...converted.problems.map(({ message }) => message))
      else if (isNumber(converted.value)) return this.number(converted.value, type, path, tolerance)
      else return { kind: 'exact', value: String(converted.value) }
    }
    return isNumber(written) ? this.number(written, type, path, tolerance) : { kind: 'exact', value: written }
  }

  private fields(
    written: Values,
    type: PortType | undefined,
    path: string,
    tolerance: Tolerance,
  ): Expectation {
    const fields = new Map<string, Expectation>()
    for (const [given, value] of Object.entries(written)) {
      const key = type?.kind === 'struct' ? fieldNameOf(type, given) : given
      if (fields.has(key)) this.problems.push(`${path}.${key} is given under two names. Keep one.`)
      fields.set(key, this.read(value, childType(type, key), `${path}.${key}`, tolerance))
    }
    return { kind: 'fields', fields }
  }

  private number(
    value: number | bigint,
    type: PortType | undefined,
    path: string,
    tolerance: Tolerance,
  ): Expectation {
    const name = type?.kind === 'number' ? type.name : 'Numeric'
    const isInteger = name === 'Integer' || (name === 'Numeric' && typeof value === 'bigint')
    const relative = isInteger && !tolerance.stated ? 0 : tolerance.relative
    const expected: ExpectedNumber = {
      kind: 'number',
      value,
      // An integer too large for a double would make its own tolerance infinite.
      tolerance: Math.max(tolerance.absolute, relative * Math.min(Math.abs(Number(value)), Number.MAX_VALUE)),
      unit: type ? unitOf(type) : null,
    }
    if (isLoose(expected)) this.loose.push({ path, expected })
    return expected
  }

  private tolerance(written: Values, path: string): Tolerance | null {
    for (const key of Object.keys(written).filter((each) => !APPROX_KEYS.includes(each))) {
      this.problems.push(`${path} has "${key}" beside "approx", where only rel_tol and abs_tol can be.`)
    }
    const [relative, absolute] = ['rel_tol', 'abs_tol'].map((key) => {
      const given = written[key] ?? null
      const amount = toleranceOf(given)
      if (given !== null && amount === undefined) {
        this.problems.push(`The ${key} of ${path} must be a number from 0, not ${writeJson(given)}.`)
      }
      return amount
    })
    if (relative === undefined && absolute === undefined) return null
    return { relative: relative ?? 0, absolute: absolute ?? 0, stated: true }
  }
}
