import type { FunctionDefinition } from '../../model/definition'
import { checkInputs } from '../../model/values/check-inputs'
import type { Values } from '../../model/values/value'

type Admission = ReturnType<typeof checkInputs>

/** Checks and converts a job's inputs: by the ports, and then by the schema where the author wrote one. */
export async function admitInputs(
  fn: FunctionDefinition,
  given: Values,
  files: Record<string, { filename: string }>,
): Promise<Admission> {
  const checked = checkInputs(fn, given, files)
  if (!checked.ok || !fn.inputsSchemaAuthored) return checked
  const { checkAgainstSchema } = await import('./authored-schema')
  const problems = checkAgainstSchema(fn, checked.value)
  return problems.length === 0 ? checked : { ok: false, problems, missing: [] }
}
