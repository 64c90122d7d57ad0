import type { Entry, FunctionDefinition } from '../../model/definition'
import type { Findings } from './findings'
import type { ImportedHandlers } from './inspect-python'
import type { FunctionSpec } from './manifest/manifest'
import { resolvePorts } from './signature/resolve-ports'
import { flagUnitDoubts } from './unit-doubts'

/** Joins what the manifest declares with what the code says. Null when either has a fault. */
export function defineFunction(
  spec: FunctionSpec,
  handlers: ImportedHandlers | null,
  findings: Findings,
): FunctionDefinition | null {
  const { name, place, declared, resources, retries } = spec
  if (!declared) return null
  const inspection = spec.entry?.kind === 'python' ? handlers?.get(spec.entry.handler) : undefined
  if (!spec.entry || (spec.entry.kind === 'python' && !inspection)) {
    // The declared ports tell this much without the code.
    for (const side of ['inputs', 'outputs'] as const)
      flagUnitDoubts(declared[side] ?? [], side, spec, findings)
    return null
  }

  const { findings: found, ...ports } = resolvePorts(declared, inspection?.signature ?? null)
  for (const { check, status, message } of found) findings[status](check, place, `${name}: ${message}`)
  const description = spec.description || (inspection?.signature.summary ?? '')
  if (!description) {
    findings.warn(
      'documentation',
      place,
      `${name}: The function has no description. Add one, or a docstring.`,
    )
  }

  const hazard = spec.reuse ? null : inspection?.forkHazard
  if (hazard)
    findings.note('handlers_import', `${name} starts a fresh process for each job, not a fork: ${hazard}`)
  const entry: Entry =
    spec.entry.kind === 'python'
      ? {
          kind: 'python',
          handler: spec.entry.handler,
          isolation: spec.reuse ? 'reuse' : hazard ? 'fresh' : 'fork',
        }
      : { kind: 'command', argv: spec.entry.argv }
  const inputs = flagUnitDoubts(ports.inputs, 'inputs', spec, findings)
  const outputs = flagUnitDoubts(ports.outputs, 'outputs', spec, findings)
  return { name, description, entry, ...ports, inputs, outputs, resources, retries, cache: spec.cache }
}
