import { listed } from '../wording'
import { isAncestor } from './catalog'
import { formatType } from './format-type'
import type { FileType, LiteralType, NumberName, PortType, StructType } from './port-type'
import { childType } from './walk-type'

export interface Connection {
  allowed: boolean
  reason: string
}

const allow = (reason: string): Connection => ({ allowed: true, reason })
const refuse = (reason: string): Connection => ({ allowed: false, reason })

/** Whether a value of `source` may flow into a port of `target`, and why. Units play no part. */
export function canConnect(source: PortType, target: PortType): Connection {
  if (source.kind === 'file' && target.kind === 'file') return connectFiles(source, target)
  if (source.kind === 'file' || target.kind === 'file') return refuse('A file connects only to a file.')
  if (target.kind === 'object') return allow('Object takes anything but a file.')
  if (source.kind === 'object') return refuse('Object may hold anything, so it connects only to Object.')
  const [from, to] = [formatType(source), formatType(target)]
  if (from === to) return allow(`Both are ${from}.`)
  if (source.kind === 'literal') return connectLiteral(source, target)
  if (source.kind === 'number' && target.kind === 'number') return connectNumbers(source.name, target.name)
  if (source.kind === 'struct' && target.kind === 'struct') return connectStructs(source, target)
  // A vector or matrix is always a valid list, but a list need not have their shape.
  const fitsList = target.kind === 'list' && (source.kind === 'vector' || source.kind === 'matrix')
  const [sourceItem, targetItem] = [childType(source, ''), childType(target, '')]
  if ((source.kind === target.kind || fitsList) && sourceItem && targetItem) {
    const { allowed, reason } = canConnect(sourceItem, targetItem)
    return { allowed, reason: `${from} and ${to} go by their elements. ${reason}` }
  }
  return refuse(`${from} and ${to} are different kinds of value.`)
}

function connectNumbers(source: NumberName, target: NumberName): Connection {
  if (isAncestor(target, source)) return allow(`${source} is a kind of ${target}.`)
  if (isAncestor(source, target))
    return allow(`${target} is a kind of ${source}, so the number is taken as one.`)
  if (source === 'Integer' && target === 'Float') return allow('An Integer is also a valid Float.')
  if (target === 'Integer') return refuse(`${source} may have a fraction, which an Integer cannot hold.`)
  if (source === 'Integer') return refuse(`An Integer is a count, while ${target} is a physical quantity.`)
  return refuse(`${source} and ${target} are different physical quantities.`)
}

function connectFiles(source: FileType, target: FileType): Connection {
  if (target.extensions.length === 0) return allow('The target takes any file.')
  if (source.extensions.length === 0)
    return allow('The source may be any file; its extension is checked when it runs.')
  const common = source.extensions.filter((extension) => target.extensions.includes(extension))
  if (common.length > 0) return allow(`Both allow ${listed(common, 'and')}.`)
  return refuse(`${formatType(source)} and ${formatType(target)} have no extension in common.`)
}

function baseTypeOf(member: LiteralType['members'][number]): PortType {
  if (typeof member === 'number')
    return { kind: 'number', name: Number.isInteger(member) ? 'Integer' : 'Float' }
  return { kind: typeof member === 'string' ? 'string' : 'boolean' }
}

function connectLiteral({ members }: LiteralType, target: PortType): Connection {
  const name = formatType(target)
  const held = target.kind === 'literal' ? new Set(target.members) : undefined
  const misfits = members.filter(
    (member) => !(held?.has(member) ?? canConnect(baseTypeOf(member), target).allowed),
  )
  if (misfits.length === 0) return allow(`${name} takes every one of the choices.`)
  const spelled = misfits.map((member) => JSON.stringify(member))
  return refuse(`${name} does not take ${listed(spelled, 'or')}.`)
}

function connectStructs(source: StructType, target: StructType): Connection {
  const [sourceFields, targetFields] = [fieldTypes(source), fieldTypes(target)]
  const differences = [
    lacking('source', sourceFields, targetFields),
    lacking('target', targetFields, sourceFields),
  ]
  if (differences.some(Boolean)) {
    return refuse(`Structs need the same fields, but ${differences.filter(Boolean).join(', and ')}.`)
  }
  const refusals = [...sourceFields].flatMap(([name, type]) => {
    const { allowed, reason } = canConnect(type, targetFields.get(name) as PortType)
    return allowed ? [] : [`Field ${name}: ${reason}`]
  })
  return refusals.length > 0
    ? refuse(refusals.join(' '))
    : allow('Both have the same fields, and each connects.')
}

function fieldTypes({ fields }: StructType): Map<string, PortType> {
  return new Map(fields.map(({ name, type }) => [name, type]))
}

function lacking(side: string, own: Map<string, PortType>, other: Map<string, PortType>): string {
  const names = [...other.keys()].filter((name) => !own.has(name))
  return names.length > 0 ? `the ${side} lacks ${listed(names, 'and')}` : ''
}
