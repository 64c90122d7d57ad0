import { didYouMean } from '../../../model/suggest'
import { formatType } from '../../../model/types/format-type'
import type { Port, PortType } from '../../../model/types/port-type'
import type { SchemaReading } from '../../../model/types/read-schema'
import type { Signature } from '../../../runtimes/python/inspection'
import { failure, type PortFinding, warning } from './findings'
import { refinePort } from './refine-type'

/** A port of the manifest. `requiredStated` is false where it is required only because that is the rule. */
export type DeclaredPort = Port & { requiredStated: boolean }

/** The declared inputs, with what the handler's parameters add. Mismatches go to `findings`. */
export function matchInputs(
  declared: DeclaredPort[],
  parameters: SchemaReading,
  signature: Signature,
  findings: PortFinding[],
): Port[] {
  const unmatched = new Map(parameters.ports.map((parameter) => [parameter.name, parameter]))
  const twins = declared.map(({ name }) => unmatched.get(name))
  for (const { name } of declared) unmatched.delete(name)
  // A decorator may add or remove arguments, so behind one nothing is sure to fail.
  const mismatch = signature.wrapped ? warning : failure

  const ports = declared.map(({ requiredStated, ...port }, index) => {
    const twin = twins[index]
    if (!twin) {
      const hint = didYouMean(port.name, unmatched.keys()) || ' Add the parameter, or remove the input.'
      const message = `The input "${port.name}" is declared, but the handler has no such parameter.${hint}`
      if (!signature.takesKwargs) findings.push(mismatch('signature_matches', message))
      return port
    }
    if (!port.required && port.default === undefined && twin.required) {
      const message = `The input "${port.name}" is optional, but a job without it fails: its parameter has no default.`
      findings.push(warning('signature_matches', `${message} Give it one, such as None.`))
    }
    return refinePort(port, twin, port.name, requiredStated, { origins: parameters.origins, findings })
  })

  for (const { name, required } of unmatched.values()) {
    findings.push(
      required
        ? mismatch(
            'signature_matches',
            `The handler needs "${name}", which is not among the inputs. Declare it.`,
          )
        : warning(
            'signature_matches',
            `The parameter "${name}" is not among the inputs, so no caller can set it.`,
          ),
    )
  }
  return ports
}

/** The declared outputs, described by the return annotation. It binds nothing, so a mismatch only warns. */
export function matchOutputs(
  declared: Port[],
  returned: Port[],
  signature: Signature,
  findings: PortFinding[],
): Port[] {
  const byName = new Map(returned.map((port) => [port.name, port]))
  const values = declared.filter((port) => port.type.kind !== 'file')
  const [only] = values.length === 1 ? values : []
  if (!signature.returnsRecord && returned[0]) {
    if (only && returned[0].type.kind !== 'file') byName.set(only.name, returned[0])
    if (values.length > 1) {
      const message = `The handler is annotated to return one value, but ${values.length} outputs are declared.`
      findings.push(warning('signature_matches', `${message} Return a dict with their names as keys.`))
    }
  }
  const isWholeValue = only !== undefined && family(only.type) !== 'scalar' && !byName.has(only.name)

  return declared.map((port) => {
    const twin = byName.get(port.name)
    if (port.type.kind === 'file') return port
    if (!twin && signature.returnsRecord && !isWholeValue) {
      const message = `The output "${port.name}" is declared, but the class that the handler returns has no such field.`
      findings.push(warning('signature_matches', message + didYouMean(port.name, byName.keys())))
    }
    if (twin && !mayBeAlike(port.type, twin.type)) {
      const types = `declared as ${formatType(port.type)}, but annotated as ${formatType(twin.type)}`
      findings.push(
        warning('signature_matches', `The output "${port.name}" is ${types}. Change one of them.`),
      )
    }
    return !port.description && twin?.description ? { ...port, description: twin.description } : port
  })
}

function family({ kind }: PortType): 'scalar' | 'container' {
  return ['number', 'string', 'boolean', 'literal', 'file'].includes(kind) ? 'scalar' : 'container'
}

function mayBeAlike(declared: PortType, coded: PortType): boolean {
  const kinds = [declared.kind, coded.kind]
  if (kinds.includes('object')) return true
  if (family(declared) !== family(coded)) return false
  return family(declared) === 'container' || kinds.includes('literal') || declared.kind === coded.kind
}
