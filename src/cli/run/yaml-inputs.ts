import type { Limits } from '../../model/limits'
import { type Result, succeed } from '../../model/result'
import type { Port } from '../../model/types/port-type'
import type { Value } from '../../model/values/value'
import { valueFor } from '../../model/values/yaml-value'
import { readYaml } from '../../model/yaml'

export function readYamlInputs(text: string, ports: Port[], limits: Limits): Result<Value> {
  const { root, problems } = readYaml(text, limits)
  if (root && problems.length === 0) return succeed(valueFor(root, { kind: 'struct', fields: ports }))
  return {
    ok: false,
    problems: problems.map(({ line, message }) => ({ path: '', message: `Line ${line}: ${message}` })),
  }
}
