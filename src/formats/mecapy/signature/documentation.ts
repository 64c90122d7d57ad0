import { didYouMean } from '../../../model/suggest'
import { formatType } from '../../../model/types/format-type'
import type { Port, PortType } from '../../../model/types/port-type'
import type { DocumentedName, Signature } from '../../../runtimes/python/inspection'
import { listed, type PortFinding, warning } from './findings'

// A docstring's types are free text, so only the plainest are compared.
const KINDS = new Map<string, PortType['kind'][]>([
  ['int', ['number']],
  ['float', ['number']],
  ['str', ['string', 'file']],
  ['bool', ['boolean']],
  ['list', ['list']],
  ['dict', ['dict', 'struct']],
])

/** Gives each port that has no description the one of the docstring. */
export function describePorts(ports: Port[], documented: DocumentedName[]): Port[] {
  const descriptions = new Map(documented.map(({ name, description }) => [name, description]))
  return ports.map((port) => {
    const description = port.description || descriptions.get(port.name)
    return description ? { ...port, description } : port
  })
}

/** Where a docstring that lists parameters disagrees with the signature. */
export function docstringFindings(signature: Signature, parameters: Port[]): PortFinding[] {
  const documented = new Set(signature.documentedInputs.map(({ name }) => name))
  if (documented.size === 0) return []
  const byName = new Map(parameters.map((parameter) => [parameter.name, parameter]))
  const omitted = [...byName.keys()].filter((name) => !documented.has(name))
  const messages = signature.documentedInputs.flatMap(({ name, type }) => {
    const parameter = byName.get(name)
    if (parameter) {
      const annotated = formatType(parameter.type)
      return agrees(type, parameter.type)
        ? []
        : `The docstring says that "${name}" is ${type}, but it is ${annotated}.`
    }
    if (signature.takesKwargs) return []
    return `The docstring describes "${name}", which is no parameter.${didYouMean(name, omitted)}`
  })
  if (omitted.length > 0)
    messages.push(`The docstring lists the parameters, but leaves out ${listed(omitted)}.`)
  return messages.map((message) => warning('documentation', message))
}

function agrees(written: string, type: PortType): boolean {
  const name = /^(\w+)(?:\[.*\])?(?:, *(?:optional|default.*))?$/.exec(written)?.[1]?.toLowerCase() ?? ''
  const kinds = KINDS.get(name)
  if (!kinds || type.kind === 'object' || type.kind === 'literal') return true
  if (type.kind === 'number' && type.name === (name === 'int' ? 'Float' : 'Integer')) return false
  return kinds.includes(type.kind)
}

export function descriptionFindings(inputs: Port[]): PortFinding[] {
  const bare = inputs.filter((port) => !port.description).map((port) => port.name)
  if (bare.length === 0) return []
  const subject = bare.length === 1 ? `The input ${listed(bare)} has` : `The inputs ${listed(bare)} have`
  return [warning('documentation', `${subject} no description. Add one in the manifest or the docstring.`)]
}
