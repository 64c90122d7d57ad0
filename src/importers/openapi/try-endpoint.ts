import { errorLine } from '../../model/job'
import { Refusal } from '../../model/refusal'
import type { PortType } from '../../model/types/port-type'
import type { Value } from '../../model/values/value'
import { listed } from '../../model/wording'
import type { Draft } from '../draft'
import type { ImportContext } from '../importer'
import { fitting } from './ports'
import type { Wrapped } from './wrap'

/** These say nothing against the package: the values were a guess, or the API is away for now. */
const INCONCLUSIVE = ['Refused', 'Unreachable']

/** For an input that has no example. */
function guess(type: PortType): Value {
  switch (type.kind) {
    case 'number':
      return Math.min(
        Math.max(1, type.minimum ?? 1, (type.exclusiveMinimum ?? 0) + 1),
        type.maximum ?? Infinity,
      )
    case 'literal':
      return type.members[0] ?? null
    case 'boolean':
      return false
    case 'list':
      return [guess(type.item)]
    case 'struct':
      return Object.fromEntries(
        type.fields.filter(({ required }) => required).map((field) => [field.name, guess(field.type)]),
      )
    default:
      return type.kind === 'string' ? '1' : {}
  }
}

/**
 * Calls the real API once, where that has no effects or the user has agreed, and says what came of it.
 * A reply that differs from its description would fail every job, so it refuses the import.
 */
export async function tryEndpoint(
  draft: Draft,
  wrapped: Wrapped,
  { run, options, lent }: ImportContext,
): Promise<string> {
  const { endpoint, fn, credentials } = wrapped
  const untried = (reason: string): string => `${endpoint.label} is unchecked: ${reason}`
  const secrets = credentials.flatMap(({ secrets }) => secrets)
  const missing = secrets.filter(({ key, required }) => required && !lent.includes(key))
  const needed = wrapped.inputs.filter(({ required }) => required)
  if (endpoint.method !== 'GET' && !options.yes)
    return untried('a call may change things, so none was made. Add --yes to make one, with sample values.')
  if (missing.length > 0) {
    const keys = listed(
      missing.map(({ key }) => key),
      'and',
    )
    return untried(`it needs ${keys}, which --env can lend. After you deploy, use "toolcrib secret set".`)
  }
  if (needed.some(({ type }) => type.kind === 'file')) return untried('it needs a file.')
  const samples = needed.map((port) => [
    port.name,
    fitting(port.examples?.[0], port) ?? fitting(port.default, port) ?? guess(port.type),
  ])
  // Only this function, or the secrets of the others would be asked for.
  const trial = await run({ ...draft, secrets, functions: [fn] }, fn.name, Object.fromEntries(samples))
  if (trial.status === 'completed') return `${endpoint.label} was called once, and answered as described.`
  if (trial.status === 'refused') return untried('its description has no example that fits its inputs.')
  if (trial.status === 'timeout' || INCONCLUSIVE.includes(trial.error.type.replace(/.*\./, '')))
    return untried(`it was called with sample values, and gave no result. ${trial.error.error}`)
  throw new Refusal(
    'invalid',
    `${endpoint.label} does not answer as its description says. ${errorLine(trial.error)} Nothing was imported. Mend the description, or check --server.`,
  )
}
