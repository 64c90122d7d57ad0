import type { ComponentProps, ReactNode, SyntheticEvent } from 'react'
import type { PortType, StringType } from '../../../../model/types/port-type'
import { isRecord } from '../../../../model/values/value'
import { optionsOf } from '../../../../model/widgets/inputs/kinds'
import type { FieldProps, InputWidget } from '../../widget'
import { exactText } from '../number-draft'

/** A browser gives a half-typed date as empty, and then the default would be used in silence. */
const UNFINISHED = '(unfinished)'
const UNFINISHED_PROBLEM = 'This is unfinished, or no such day or time exists. Complete it or clear it.'

const PICKERS = {
  date: { type: 'date', max: '9999-12-31', shows: /^\d{4}-\d\d-\d\d$/ },
  time: { type: 'time', max: undefined, shows: /^\d\d:\d\d(:\d\d)?$/ },
  datetime: { type: 'datetime-local', max: '9999-12-31T23:59', shows: /^[\d-]{10}T\d\d:\d\d(:\d\d)?$/ },
}

type PickerKind = keyof typeof PICKERS

interface PickerProps extends ComponentProps<'input'> {
  kind: PickerKind
  text: string
  onText: (text: string) => void
}

function Picker({ kind, text, onText, max, ...input }: PickerProps): ReactNode {
  const picker = PICKERS[kind]
  const value = text === UNFINISHED ? '' : text
  function report({ currentTarget }: SyntheticEvent<HTMLInputElement>): void {
    const now = currentTarget.validity.badInput ? UNFINISHED : currentTarget.value
    if (now !== text) onText(now)
  }
  return (
    <input
      {...input}
      // A picker would show a time with a zone as empty.
      type={value === '' || picker.shows.test(value) ? picker.type : 'text'}
      max={max ?? picker.max}
      value={value}
      onChange={report}
      // No change is reported while the field goes from empty to unfinished.
      onKeyUp={value === '' ? report : undefined}
      className="control max-w-64 px-2 flex-1 basis-34 sm:basis-32"
    />
  )
}

function MomentField({ port, draft, onChange, control }: FieldProps<StringType, string>): ReactNode {
  const { min, max } = optionsOf(port)
  const kind = port.widget?.kind as PickerKind
  return <Picker {...control} kind={kind} min={min} max={max} text={draft} onText={onChange} />
}

export const momentInput: InputWidget<StringType, string> = {
  Field: MomentField,
  blank: () => '',
  read(text, { path }, reader) {
    if (text !== UNFINISHED) return text || undefined
    reader.refuse(path, UNFINISHED_PROBLEM)
    return null
  },
  restore: exactText,
}

type Ends = [from: string, to: string]

function RangeField({ draft: [from, to], onChange, label, control }: FieldProps<PortType, Ends>): ReactNode {
  return (
    <div className="flex flex-wrap items-center gap-1.5">
      <Picker
        {...control}
        aria-label={`${label} from`}
        kind="date"
        text={from}
        onText={(text) => onChange([text, to])}
      />
      <span className="text-muted">to</span>
      <Picker
        {...control}
        id={undefined}
        aria-label={`${label} to`}
        kind="date"
        text={to}
        onText={(text) => onChange([from, text])}
      />
    </div>
  )
}

export const dateRangeInput: InputWidget<PortType, Ends> = {
  Field: RangeField,
  blank: () => ['', ''],
  read(ends, { path }, reader) {
    if (ends.every((end) => end === '')) return undefined
    if (!ends.includes('') && !ends.includes(UNFINISHED)) return ends
    reader.refuse(path, ends.includes(UNFINISHED) ? UNFINISHED_PROBLEM : 'Give both dates.')
    return null
  },
  restore(value) {
    const [from, to] = isRecord(value) ? [value.from, value.to] : [value].flat()
    return [exactText(from ?? ''), exactText(to ?? '')]
  },
}
