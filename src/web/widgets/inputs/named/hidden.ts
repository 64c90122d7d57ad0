import type { PortType } from '../../../../model/types/port-type'
import type { Value } from '../../../../model/values/value'
import type { InputWidget } from '../../widget'

/** It is never drawn. It holds a value only when it is restored from a job that was given one. */
export const hiddenInput: InputWidget<PortType, { value?: Value }> = {
  Field: () => null,
  blank: () => ({}),
  read: ({ value }) => value,
  restore: (value) => ({ value }),
}
