import type { Value, Values } from '../values/value'

export type PhysicalName =
  | 'Length'
  | 'Area'
  | 'Volume'
  | 'Mass'
  | 'Density'
  | 'Time'
  | 'Frequency'
  | 'Angle'
  | 'Force'
  | 'Moment'
  | 'Pressure'
  | 'Stress'
  | 'Temperature'
  | 'Energy'
  | 'Power'
  | 'Velocity'
  | 'Acceleration'

export type NumberName = 'Numeric' | 'Integer' | 'Float' | PhysicalName

interface Common {
  /** Null is a value of this type too. */
  nullable?: boolean
}

interface Sized {
  minItems?: number
  maxItems?: number
}

export interface NumberType extends Common {
  kind: 'number'
  name: NumberName
  /** The unit of a bare number, as the author stated it. A physical type without one is in SI. */
  unit?: string
  /** The port's name or description hints at this other unit, so no unit is shown or converted. */
  suspectedUnit?: string
  minimum?: number
  maximum?: number
  exclusiveMinimum?: number
  exclusiveMaximum?: number
}

export interface StringType extends Common {
  kind: 'string'
  pattern?: string
  minLength?: number
  maxLength?: number
}

export interface BooleanType extends Common {
  kind: 'boolean'
}

export interface LiteralType extends Common {
  kind: 'literal'
  members: (string | number | boolean)[]
}

export interface VectorType extends Common {
  kind: 'vector'
  name: 'Vector3' | 'Force3' | 'Moment3'
  item: NumberType
}

export interface MatrixType extends Common {
  kind: 'matrix'
  item: NumberType
}

export interface ListType extends Common, Sized {
  kind: 'list'
  item: PortType
}

export interface DictType extends Common {
  kind: 'dict'
  item: PortType
}

export interface StructType extends Common {
  kind: 'struct'
  name?: 'Torsor'
  fields: Port[]
  /** Fields beyond those listed pass unchecked. */
  open?: boolean
}

export interface FileType extends Common {
  kind: 'file'
  /** Lower case, without a dot. Empty means any. */
  extensions: string[]
}

/** Any JSON. */
export interface ObjectType extends Common {
  kind: 'object'
}

/**
 * What a port carries. Units and constraints sit on the nodes that they bind, so one walk checks and
 * converts a value at any depth. It is plain JSON: versions store it, and the API sends it to the form.
 */
export type PortType =
  | NumberType
  | StringType
  | BooleanType
  | LiteralType
  | VectorType
  | MatrixType
  | ListType
  | DictType
  | StructType
  | FileType
  | ObjectType

/** How a port is shown, where its type alone does not say. */
export interface Widget {
  /** One of the kinds in `model/widgets/`, such as `slider` or `chart_line`. */
  kind: string
  /** The kind's own settings, spelt as authors write them: `min`, `options`, `x_label`. */
  options: Values
}

/** An input or output of a function, or a field of a struct. */
export interface Port {
  name: string
  type: PortType
  required: boolean
  label?: string
  description?: string
  /** Already in the port's unit. */
  default?: Value
  /** The code supplies the default itself, so an omitted input stays omitted. */
  defaultInCode?: boolean
  examples?: Value[]
  widget?: Widget
  /** Inputs with the same group stand under one heading. */
  group?: string
  /** The input is visible while another has this value. It is sent even when hidden. */
  showIf?: { port: string; equals: Value }
  /** Shown under an output. */
  caption?: string
  /** Neighbouring outputs that are `tab` form one set of tabs, and those that are `inline` one row. */
  placement?: 'tab' | 'inline'
  /** The output may change while the job runs. */
  streaming?: boolean
}
