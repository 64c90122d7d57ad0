import Ajv, { type ErrorObject, type ValidateFunction } from 'ajv'
import Ajv2020 from 'ajv/dist/2020'
import type { FunctionDefinition } from '../../model/definition'
import { writeJson } from '../../model/json'
import type { Problem } from '../../model/result'
import type { Values } from '../../model/values/value'

const OPTIONS = {
  strict: false,
  allErrors: true,
  verbose: true,
  validateFormats: false,
  logger: false,
} as const
const MOST_PROBLEMS = 20
const NOT_FINITE = new Set(['Infinity', '-Infinity', 'NaN'])

const validators = new WeakMap<FunctionDefinition, ValidateFunction | null>()

/** Null for a schema that is not valid in either dialect. The ports then hold all that could be read of it. */
function compile({ inputsSchema }: FunctionDefinition): ValidateFunction | null {
  const { $schema: _dialect, $async: _async, ...schema } = JSON.parse(writeJson(inputsSchema))
  for (const Dialect of [Ajv2020, Ajv]) {
    try {
      return new Dialect({ ...OPTIONS, multipleOfPrecision: 9 }).compile(schema)
    } catch {
      // Try the older dialect.
    }
  }
  return null
}

/** Enforces the rules that ports cannot express, such as `multipleOf`, `uniqueItems` and `oneOf`. */
export function checkAgainstSchema(fn: FunctionDefinition, inputs: Values): Problem[] {
  const validate = validators.getOrInsertComputed(fn, compile)
  if (!validate || validate(inputs)) return []
  // The ports have settled these: files, defaults in the code, and numbers that JSON has no spelling for.
  const settled = ({ keyword, schemaPath, data }: ErrorObject): boolean =>
    schemaPath === '#/required' ||
    (keyword === 'type' && (typeof data === 'bigint' || NOT_FINITE.has(data as string)))
  return (validate.errors ?? [])
    .filter((error) => !settled(error))
    .slice(0, MOST_PROBLEMS)
    .map(({ instancePath, message }) => {
      const path = instancePath
        .replace(/\/(\d+)(?=\/|$)/g, '[$1]')
        .replaceAll('/', '.')
        .slice(1)
      return { path, message: `${path || 'The input'} ${message}.` }
    })
}
