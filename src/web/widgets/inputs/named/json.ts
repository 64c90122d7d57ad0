import { lazy } from 'react'
import type { ObjectType, PortType } from '../../../../model/types/port-type'
import type { Value } from '../../../../model/values/value'
import type { InputWidget } from '../../widget'
import { jsonInput } from '../JsonInput'

export const jsonEditorInput: InputWidget<ObjectType, string> = {
  ...jsonInput,
  Field: lazy(() => import('./editors').then((all) => ({ default: all.JsonField }))),
}

/** It is never drawn. It holds a value only when it is restored from a job that was given one. */
export const hiddenInput: InputWidget<PortType, { value?: Value }> = {
  Field: () => null,
  blank: () => ({}),
  read: ({ value }) => value,
  restore: (value) => ({ value }),
}
