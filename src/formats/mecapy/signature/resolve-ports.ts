import type { FunctionDefinition, JsonSchema } from '../../../model/definition'
import { recordOf } from '../../../model/types/flatten-schema'
import type { Port } from '../../../model/types/port-type'
import { readSchema, type SchemaReading } from '../../../model/types/read-schema'
import { schemaFromPort, schemaFromPorts } from '../../../model/types/write-schema'
import type { Signature } from '../../../runtimes/python/inspection'
import type { DeclaredPorts } from '../manifest/manifest'
import { checkConstraints } from './check-constraints'
import { loosenessFindings } from './check-looseness'
import { describePorts, descriptionFindings, docstringFindings } from './documentation'
import type { PortFinding } from './findings'
import { matchInputs, matchOutputs } from './match-signature'
import { walkPorts } from './walk-ports'

type Inputs = Pick<
  FunctionDefinition,
  'inputs' | 'acceptsUnknownInputs' | 'inputsSchema' | 'inputsSchemaAuthored'
>
type Outputs = Pick<FunctionDefinition, 'outputs' | 'outputsEnforced' | 'outputsSchema'>
export type ResolvedPorts = Inputs & Outputs & { portsDeclared: boolean; findings: PortFinding[] }

/** Joins the manifest's ports with the handler's signature, which is null for a container. */
export function resolvePorts(declared: DeclaredPorts, signature: Signature | null): ResolvedPorts {
  const findings: PortFinding[] = []
  return {
    ...resolveInputs(declared, signature, findings),
    ...resolveOutputs(declared, signature, findings),
    portsDeclared: declared.inputs !== null || declared.outputs !== null,
    findings,
  }
}

function resolveInputs(
  declared: DeclaredPorts,
  signature: Signature | null,
  findings: PortFinding[],
): Inputs {
  const authored = readSchema(declared.inputsSchema ?? {})
  const fromSchema = authored.ports.map((port) => ({ ...port, requiredStated: true }))
  const stated = structuredClone(declared.inputs ?? (fromSchema.length > 0 ? fromSchema : null))
  let inputs: Port[] = stated?.map(({ requiredStated: _, ...port }) => port) ?? []
  let notes = authored.loose

  if (signature) {
    const parameters = readParameters(signature)
    inputs = stated ? matchInputs(stated, parameters, signature, findings) : parameters.ports
    inputs = describePorts(inputs, signature.documentedInputs)
    notes = [...notes, ...signature.looseInputs, ...parameters.loose]
    findings.push(...docstringFindings(signature, parameters.ports))
  }
  checkConstraints(inputs, findings)
  findings.push(...loosenessFindings(inputs, notes, stated !== null), ...descriptionFindings(inputs))

  const takesMore = signature ? signature.takesKwargs : declared.inputs === null
  return {
    inputs,
    acceptsUnknownInputs: takesMore && !authored.closed,
    inputsSchema: declared.inputsSchema ?? inputsSchema(inputs, stated !== null, signature),
    inputsSchemaAuthored: declared.inputsSchema !== null,
  }
}

function readParameters(signature: Signature): SchemaReading {
  const reading = readSchema(signature.detailedInputs)
  for (const { port } of walkPorts(reading.ports)) {
    if (port?.default !== undefined) port.defaultInCode = true
  }
  return reading
}

/** The signature's schema. Declared ports decide what it lists and requires, and fill in what it lacks. */
function inputsSchema(inputs: Port[], stated: boolean, signature: Signature | null): JsonSchema {
  if (!signature) return schemaFromPorts(inputs)
  if (!stated) return signature.inputsSchema
  const annotated = new Map(Object.entries(recordOf(signature.inputsSchema.properties)))
  const properties = inputs.map((port) => {
    const own = recordOf(annotated.get(port.name))
    if (own.type === undefined || port.type.kind === 'file') {
      return [port.name, { ...own, ...schemaFromPort({ ...port, description: undefined }) }]
    }
    return [
      port.name,
      port.default === undefined || port.defaultInCode ? own : { ...own, default: port.default },
    ]
  })
  return { ...schemaFromPorts(inputs), properties: Object.fromEntries(properties) }
}

function resolveOutputs(
  declared: DeclaredPorts,
  signature: Signature | null,
  findings: PortFinding[],
): Outputs {
  const stated = declared.outputs?.map(({ requiredStated: _, ...port }) => port) ?? authoredOutputs(declared)
  let outputs = stated ?? []
  if (signature) {
    const returned = readSchema(signature.detailedOutputs).ports
    outputs = stated ? matchOutputs(stated, returned, signature, findings) : returned
    outputs = describePorts(outputs, signature.documentedOutputs)
  }
  const inferred = stated === null ? signature?.outputsSchema : undefined
  return {
    outputs,
    outputsEnforced: stated !== null,
    outputsSchema: declared.outputsSchema ?? inferred ?? schemaFromPorts(stated ?? []),
  }
}

function authoredOutputs({ outputsSchema }: DeclaredPorts): Port[] | null {
  if (!outputsSchema) return null
  const isOneValue = typeof outputsSchema.type === 'string' && outputsSchema.type !== 'object'
  const { ports } = readSchema(
    isOneValue
      ? { ...outputsSchema, properties: { result: outputsSchema }, required: ['result'] }
      : outputsSchema,
  )
  return ports.length > 0 ? ports : null
}
