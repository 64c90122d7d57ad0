import { PHYSICAL_NAMES, QUANTITIES } from '../units/quantities'
import type { NumberName, NumberType, PhysicalName, PortType, VectorType } from './port-type'

export interface CatalogEntry {
  name: string
  kind: 'primitive' | 'physical' | 'composite' | 'file' | 'object'
  parent: string | null
  category: string
  /** The SI unit. */
  unit: string | null
  description: string
}

const PHYSICAL: Record<PhysicalName, [category: string, description: string]> = {
  Length: ['Geometry', 'A distance or dimension.'],
  Area: ['Geometry', 'A surface or cross-section.'],
  Volume: ['Geometry', 'An amount of space.'],
  Angle: ['Geometry', 'A plane angle.'],
  Mass: ['Material', 'An amount of matter.'],
  Density: ['Material', 'Mass per volume.'],
  Time: ['Motion', 'A duration.'],
  Frequency: ['Motion', 'Cycles or turns per time.'],
  Velocity: ['Motion', 'Distance per time.'],
  Acceleration: ['Motion', 'Change of velocity per time.'],
  Force: ['Loads', 'A push or pull.'],
  Moment: ['Loads', 'A torque or bending moment.'],
  Pressure: ['Loads', 'Force per area on a surface.'],
  Stress: ['Loads', 'Force per area within a material.'],
  Temperature: ['Energy', 'A temperature, or a difference of two.'],
  Energy: ['Energy', 'Work or heat.'],
  Power: ['Energy', 'Energy per time.'],
}

function entry(
  name: string,
  kind: CatalogEntry['kind'],
  category: string,
  description: string,
  { parent = null, unit = null }: Partial<CatalogEntry> = {},
): CatalogEntry {
  return { name, kind, parent, category, unit, description }
}

export const TYPE_CATALOG: CatalogEntry[] = [
  entry('Numeric', 'primitive', 'Primitives', 'Any number.'),
  entry('Integer', 'primitive', 'Primitives', 'A whole number of any size.', { parent: 'Numeric' }),
  entry('Float', 'primitive', 'Primitives', 'A real number.', { parent: 'Numeric' }),
  entry('Boolean', 'primitive', 'Primitives', 'True or false.'),
  entry('String', 'primitive', 'Primitives', 'Text.'),
  ...PHYSICAL_NAMES.map((name) =>
    entry(name, 'physical', ...PHYSICAL[name], { parent: 'Float', unit: QUANTITIES[name].si }),
  ),
  entry('Vector3', 'composite', 'Composites', 'Three numbers.'),
  entry('Force3', 'composite', 'Composites', 'The three components of a force.', { unit: 'N' }),
  entry('Moment3', 'composite', 'Composites', 'The three components of a moment.', { unit: 'N·m' }),
  entry('Matrix', 'composite', 'Composites', 'Rows of numbers, all of one length.'),
  entry('Torsor', 'composite', 'Composites', 'A force F and a moment M, three components each.'),
  entry('File', 'file', 'Data', 'A file. File[csv,txt] limits its extension.'),
  entry('Object', 'object', 'Data', 'Any JSON value.'),
]

export const TYPE_CATEGORIES: string[] = [...new Set(TYPE_CATALOG.map(({ category }) => category))]

const BY_NAME = new Map(TYPE_CATALOG.map((type) => [type.name, type]))

export const VECTOR_ITEMS = { Vector3: 'Float', Force3: 'Force', Moment3: 'Moment' } as const

export function isAncestor(ancestor: string, name: string): boolean {
  const parent = BY_NAME.get(name)?.parent
  return parent ? parent === ancestor || isAncestor(ancestor, parent) : false
}

function numberType(name: NumberName): NumberType {
  return { kind: 'number', name }
}

function vectorType(name: VectorType['name']): VectorType {
  return { kind: 'vector', name, item: numberType(VECTOR_ITEMS[name]) }
}

/** The type that a name of the catalog stands for. */
export function namedType(name: string): PortType | undefined {
  switch (name) {
    case 'Boolean':
      return { kind: 'boolean' }
    case 'String':
      return { kind: 'string' }
    case 'Vector3':
    case 'Force3':
    case 'Moment3':
      return vectorType(name)
    case 'Matrix':
      return { kind: 'matrix', item: numberType('Float') }
    case 'Torsor':
      return {
        kind: 'struct',
        name,
        fields: [
          { name: 'F', type: vectorType('Force3'), required: true },
          { name: 'M', type: vectorType('Moment3'), required: true },
        ],
      }
    case 'File':
      return { kind: 'file', extensions: [] }
    case 'Object':
      return { kind: 'object' }
    default:
      return BY_NAME.has(name) ? numberType(name as NumberName) : undefined
  }
}
