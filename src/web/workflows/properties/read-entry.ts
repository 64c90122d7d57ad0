import type { Problem } from '../../../model/result'
import type { Port } from '../../../model/types/port-type'
import { checkValue } from '../../../model/values/check-value'
import { getOwn } from '../../../model/values/own-keys'
import type { Value } from '../../../model/values/value'
import { readForm } from '../../form/read-form'
import type { Draft } from '../../widgets/widget'

/**
 * What a graph keeps of a field's draft. A wrong value is kept as typed, and the graph's check refuses it.
 * A wrong draft that would pass that check, such as a dict with a name twice, is kept as no value.
 */
export function readEntry(draft: Draft, port: Port): { value: Value | undefined; problems: Problem[] } {
  const spec = { inputs: [port], acceptsUnknownInputs: false }
  const { payload, problems } = readForm(spec, { fields: new Map([[port.name, draft]]) })
  const value = getOwn(payload, port.name)
  if (value === undefined || problems.length === 0) return { value, problems }
  // In a graph, null leaves an input to its default.
  const wouldPass = value === null || checkValue(value, port.type, port.name).ok
  return { value: wouldPass ? undefined : value, problems }
}
