import type { KeyboardEvent, ReactNode } from 'react'
import type { ListType, NumberType, Port } from '../../../../model/types/port-type'
import { unitOf } from '../../../../model/types/type-units'
import { readNumber } from '../../../../model/units/read-number'
import { optionsOf } from '../../../../model/widgets/inputs/kinds'
import type { DraftRules, FieldProps, InputWidget } from '../../widget'
import { numberInput } from '../NumberInput'
import { type NumberDraft, textToSend, toNumberDraft } from '../number-draft'
import { stepped } from './steps'

/** What a draft stands for in the port's unit, if it is a finite number. */
export function numberOf(draft: NumberDraft, type: NumberType): number | undefined {
  const read = readNumber(textToSend(draft, type) ?? '', type)
  return read.ok && typeof read.value === 'number' ? read.value : undefined
}

/** The arrow keys step it. A unit that cannot be converted, such as "£", stands beside it. */
export function SteppedField(props: FieldProps<NumberType, NumberDraft>): ReactNode {
  const { port, draft, onChange } = props
  const { step, unit } = optionsOf(port)

  function press(event: KeyboardEvent): void {
    const count = ['ArrowDown', '', 'ArrowUp'].indexOf(event.key) - 1
    if (step === undefined || Math.abs(count) !== 1 || !(event.target instanceof HTMLInputElement)) return
    const now = numberOf(draft, port.type)
    if (now === undefined) return
    event.preventDefault()
    onChange(toNumberDraft(stepped(now, count, step), port.type))
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only hears the keys of the field within
    <div onKeyDown={press} className="flex min-w-0 gap-2">
      <div className="min-w-0">
        <numberInput.Field {...props} />
      </div>
      {unit && unitOf(port.type) === null && <span className="shrink-0 leading-9 text-muted">{unit}</span>}
    </div>
  )
}

export const steppedInput: InputWidget<NumberType, NumberDraft> = { ...numberInput, Field: SteppedField }

export type SliderType = NumberType | ListType

export function numberTypeOf({ type }: Port): NumberType {
  return (type.kind === 'list' ? type.item : type) as NumberType
}

/** One draft for each thumb. The typed number counts: the thumb only shows it, and never rounds it. */
export const sliderRules: DraftRules<SliderType, NumberDraft[]> = {
  blank: (port) =>
    Array.from({ length: port.type.kind === 'list' ? 2 : 1 }, () => ({ text: '', unit: unitOf(port.type) })),
  read(drafts, { port, path }, reader) {
    const texts = drafts.map((draft) => textToSend(draft, numberTypeOf(port)))
    if (port.type.kind === 'number' || texts.every((text) => text === undefined)) return texts[0]
    if (texts.every((text) => text !== undefined)) return texts
    reader.refuse(path, 'Give both ends of the range.')
    return null
  },
  restore: (value, port) => [value].flat().map((part) => toNumberDraft(part, numberTypeOf(port))),
}
