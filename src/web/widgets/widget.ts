import { type ComponentType, createContext, useContext } from 'react'
import type { Port, PortType } from '../../model/types/port-type'
import type { Value } from '../../model/values/value'

/**
 * What a person has entered so far, in whatever shape its widget likes: it may be half typed or wrong.
 * For every widget, `undefined` is an untouched field and `null` is the value null.
 */
export type Draft = unknown

/** A file that was picked here, or one that the server already holds under an upload id. */
export interface FileDraft {
  filename: string
  size: number
  source: File | string
}

/** A port, or an item or field inside one. `path` is written as in the model's problems: `bolts[2].d`. */
export interface Place<T extends PortType = PortType> {
  port: Port & { type: T }
  path: string
}

/** What a widget may ask of the form while its draft is read. */
export interface Reader {
  read(draft: Draft, place: Place): Value | undefined
  refuse(path: string, message: string): void
  attach(path: string, file: FileDraft): void
}

export interface FieldProps<T extends PortType, D> extends Place<T> {
  draft: D
  onChange: (draft: D | undefined) => void
  /** The field's whole name, such as `Load F`, from which those of its parts are made. */
  label: string
  placeholder?: string
  /** For the widget's main control, or the group of its controls. */
  control: {
    id: string
    'aria-label': string
    'aria-invalid': boolean
    'aria-describedby': string
  }
}

/**
 * How one kind of input is entered. The functions are plain and light, as the form needs them at once;
 * `Field` may be a `lazy` component.
 */
export interface InputWidget<T extends PortType = PortType, D = Draft> {
  Field: ComponentType<FieldProps<T, D>>
  /** It has several controls, so its help comes first and its default is a chip. */
  composite?: boolean
  /** It is small, and stands on the line of its label. */
  beforeLabel?: boolean
  /** Of the widgets that a port names, one that shows each problem at the part that has it. */
  showsPartProblems?: boolean
  blank(port: Place<T>['port']): D
  /** The value to send, or undefined when nothing was entered. */
  read(draft: D, place: Place<T>, reader: Reader): Value | undefined
  /** The draft that reads as this value. */
  restore(value: Value, port: Place<T>['port'], restorePart: (value: Value, port: Port) => Draft): D
  /** For a widget that one spreadsheet cell can fill. It takes settings such as the unit from `like`. */
  fromCell?(text: string, like: D, port: Place<T>['port']): D
}

/** A widget but for its `Field`, which is heavy and is loaded on demand. */
export type DraftRules<T extends PortType, D> = Omit<InputWidget<T, D>, 'Field'>

export interface ViewProps<T extends PortType = PortType, V = Value> {
  value: V
  type: T
  label: string
  /** For a value that a port declares. */
  port?: Port
  /** An output of its own, not a part of one. */
  prominent?: boolean
}

/** How one kind of output is shown. `View` may be a `lazy` component. */
export interface OutputWidget<T extends PortType = PortType, V extends Value = Value> {
  View: ComponentType<ViewProps<T, V>>
  /** It needs the whole width, below its label. */
  block?: boolean
  /** Outputs are not always enforced, so a value may differ from its port's type. */
  fits(value: Value, type: T): boolean
}

export interface Widgets {
  input(port: Port): InputWidget
  /**
   * The widget for a value: the one that its port names, if that fits, else that of its type. Also the type
   * to show it as: the declared one where it fits, else a plain one.
   */
  output(value: Value, type: PortType | undefined, port?: Port): { widget: OutputWidget; type: PortType }
}

/** Widgets hold other widgets, and reach the registry through this so that no import is circular. */
export const WidgetsContext = createContext<Widgets | null>(null)

export function useWidgets(): Widgets {
  const widgets = useContext(WidgetsContext)
  if (!widgets) throw new Error('A widget was drawn outside a Form or a ValueList.')
  return widgets
}
