import type { Problem } from '../../model/result'
import type { Port } from '../../model/types/port-type'
import type { Value } from '../../model/values/value'
import { checkInputValue } from '../../model/widgets/inputs/check-widget'
import { takesFiles } from '../../model/widgets/inputs/kinds'
import { isPrefilled } from './ports'
import type { Draft, FileDraft, Place, Reader, Widgets } from './widget'

export interface DraftReading {
  value: Value | undefined
  files: Map<string, FileDraft>
  /** What keeps the draft from being a value at all, such as a gap in a list. */
  problems: Problem[]
}

export function readDraft(widgets: Widgets, draft: Draft, place: Place): DraftReading {
  const files = new Map<string, FileDraft>()
  const problems: Problem[] = []
  const reader: Reader = {
    read(part, at) {
      if (part === null) return null
      // The default is not sent back, so that no widget can alter it on the way.
      if (part === undefined && isPrefilled(at.port)) return undefined
      const widget = widgets.input(at.port)
      return widget.read(part ?? widget.blank(at.port), at, reader)
    },
    refuse: (path, message) => problems.push({ path, message }),
    attach: (path, file) => files.set(path, file),
  }
  return { value: reader.read(draft, place), files, problems }
}

export function restoreDraft(widgets: Widgets, value: Value, port: Port): Draft {
  if (value === null) return takesFiles(port) ? undefined : null
  return widgets.input(port).restore(value, port, (part, inner) => restoreDraft(widgets, part, inner))
}

/** What an untouched field shows. */
export function firstDraft(widgets: Widgets, port: Port): Draft {
  return isPrefilled(port) ? restoreDraft(widgets, port.default, port) : widgets.input(port).blank(port)
}

/** What the function would receive for one input. Undefined when that is nothing, or the draft is wrong. */
export function receivedValue(widgets: Widgets, draft: Draft, port: Port): Value | undefined {
  const { value, problems } = readDraft(widgets, draft, { port, path: port.name })
  if (value === undefined) return port.default
  const checked = checkInputValue(value, port)
  return checked.ok && problems.length === 0 ? checked.value : undefined
}

/** Reads the items of a list, vector or matrix. A gap among them is a problem, and never a zero. */
export function readItems(items: [Draft, Place][], reader: Reader, fix: string): Value[] | undefined {
  const values = items.map(([draft, place]) => reader.read(draft, place))
  if (items.length > 0 && values.every((value) => value === undefined)) return undefined
  return items.map(([, { port, path }], index) => {
    if (values[index] === undefined && !port.type.nullable) reader.refuse(path, `${path} is empty. ${fix}`)
    return values[index] ?? null
  })
}
