import type { NumberType, Port, PortType } from '../types/port-type'
import { mapNumbers } from '../types/walk-type'
import { bareUnit } from '../units/quantities'
import { knownUnit, type UnitlessInput, withoutConstraints } from './flow'
import type { GraphEdge, GraphNode, NodePorts } from './graph'
import { portNamed, type Source } from './pick'

/** What this pass reads of a `TypedGraph`. */
interface Wiring {
  ports: Map<string, NodePorts>
  nodesInOrder(): GraphNode[]
  edgesFrom(key: string): GraphEdge[]
  sourceOf(edge: GraphEdge): Source | undefined
  valueType(key: string): PortType
}

/** For each number within a value, by its `placeOf`: the differing numbers with a unit that it feeds. */
export type Uses = Map<string, NumberType[]>

/** A few show a conflict as well as all would, and keep the pass linear. */
const MOST_USES = 4

/** Lists play no part in a place, just as in a pick. Two places joined are the one within the other. */
function placeOf(fields: (Port | string)[]): string {
  return fields.map((field) => JSON.stringify(typeof field === 'string' ? field : field.name)).join('')
}

const inDoubt = (type: NumberType): boolean => type.suspectedUnit !== undefined

function add(uses: Uses, place: string, found: NumberType[]): void {
  const list = uses.get(place) ?? []
  for (const use of found) {
    const isNew = inDoubt(use)
      ? !list.some(inDoubt)
      : list.length < MOST_USES &&
        !list.some((old) => old.name === use.name && bareUnit(old) === bareUnit(use))
    if (isNew) list.push(withoutConstraints(use))
  }
  if (list.length > 0) uses.set(place, list)
}

function usesIn(type: PortType): Uses {
  const uses: Uses = new Map()
  mapNumbers(type, (number: UnitlessInput, { fields }) => {
    add(uses, placeOf(fields), inDoubt(number) || knownUnit(number) ? [number] : (number.takenAs ?? []))
    return number
  })
  return uses
}

/** Follows each input forwards, through any `if` and `merge`, to the ports that take it. */
export function usesOfInputs(typed: Wiring): Map<string, Uses> {
  const byNode = new Map<string, Uses>()
  for (const { node_key, node_kind } of typed.nodesInOrder().reverse()) {
    if (node_kind === 'function' || node_kind === 'workflow') continue
    const uses: Uses = new Map()
    for (const edge of typed.edgesFrom(node_key)) {
      const source = typed.sourceOf(edge)
      const target = portNamed(typed.ports.get(edge.target_node_key)?.inputs ?? [], edge.target_port)
      if (!source || !target) continue
      const further = byNode.get(edge.target_node_key) ?? usesIn(target.type)
      for (const [place, found] of further) add(uses, placeOf(source.pick) + place, found)
    }
    // What a merge does not know the unit of, it takes to be in the unit of its other side.
    for (const [place, own] of node_kind === 'merge' ? usesIn(typed.valueType(node_key)) : []) {
      uses.set(place, [...own, ...(uses.get(place) ?? []).filter(inDoubt)])
    }
    byNode.set(node_key, uses)
  }
  return byNode
}

/** A number that feeds a port in doubt is in doubt itself: it shows no unit, and takes none. */
export function withDoubts(type: PortType, uses: Uses | undefined): PortType {
  if (!uses?.size) return type
  return mapNumbers(type, (number, { fields }) => {
    const suspectedUnit = uses.get(placeOf(fields))?.find(inDoubt)?.suspectedUnit
    return suspectedUnit === undefined ? number : { kind: 'number', name: number.name, suspectedUnit }
  })
}

/** Notes on each number without a unit what it is used as, for a workflow that holds this one. */
export function withUses(type: PortType, uses: Uses | undefined): PortType {
  return mapNumbers(type, (number, { fields }): UnitlessInput => {
    const takenAs = knownUnit(number) || inDoubt(number) ? undefined : uses?.get(placeOf(fields))
    return takenAs ? { ...number, takenAs } : number
  })
}
