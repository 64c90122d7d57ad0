import type { ReactNode } from 'react'
import type { StructType } from '../../../model/types/port-type'
import { getOwn } from '../../../model/values/own-keys'
import { isRecord, type Value } from '../../../model/values/value'
import { classes } from '../../ui/classes'
import { OTHERS, PortFields, type StructDraft } from '../PortFields'
import { isNeeded, keyPath } from '../ports'
import type { FieldProps, InputWidget, Place, Reader } from '../widget'

const NARROW_KINDS = ['number', 'literal', 'vector']

function StructField({ port, control, ...rest }: FieldProps<StructType, StructDraft>): ReactNode {
  const isCompact = !port.type.open && port.type.fields.every(({ type }) => NARROW_KINDS.includes(type.kind))
  return (
    <fieldset
      {...control}
      className={classes(
        'mt-0.5 grid min-w-0 gap-3 border-l-2 pl-3',
        isCompact ? 'grid-cols-[repeat(auto-fit,minmax(min(11rem,100%),1fr))]' : 'grid-cols-1',
      )}
    >
      <PortFields type={port.type} {...rest} />
    </fieldset>
  )
}

function readOthers(
  draft: StructDraft,
  { port, path }: Place<StructType>,
  reader: Reader,
): [string, Value][] {
  const place = { port: OTHERS, path: keyPath(path, OTHERS.name) }
  const others = port.type.open ? reader.read(draft.others, place) : undefined
  if (others === undefined || others === null) return []
  if (!isRecord(others)) {
    reader.refuse(place.path, 'Write an object, such as {"name": 1}.')
    return []
  }
  for (const { name } of port.type.fields) {
    if (Object.hasOwn(others, name))
      reader.refuse(place.path, `${name} has a field of its own. Enter it there.`)
  }
  return Object.entries(others)
}

export const structInput: InputWidget<StructType, StructDraft> = {
  Field: StructField,
  composite: true,
  blank: () => ({ fields: new Map() }),

  read(draft, place, reader) {
    const entries = readOthers(draft, place, reader)
    let isTouched = entries.length > 0 || draft.emptyOnPurpose === true
    for (const port of place.port.type.fields) {
      const part = draft.fields.get(port.name)
      const value = reader.read(part, { port, path: keyPath(place.path, port.name) })
      if (value !== undefined) entries.push([port.name, value])
      isTouched ||= value !== undefined && part !== undefined
    }
    // A needed struct is sent even when empty, so that each missing field gets its own problem.
    return isTouched || isNeeded(place.port) ? Object.fromEntries(entries) : undefined
  },

  restore(value, { type }, restorePart) {
    const values = isRecord(value) ? value : {}
    const fields = new Map(
      type.fields.flatMap((port) => {
        const part = getOwn(values, port.name)
        return part === undefined ? [] : [[port.name, restorePart(part, port)]]
      }),
    )
    const others = type.open ? Object.entries(values).filter(([name]) => !fields.has(name)) : []
    return {
      fields,
      others: others.length > 0 ? restorePart(Object.fromEntries(others), OTHERS) : undefined,
      emptyOnPurpose: Object.keys(values).length === 0,
    }
  },
}
