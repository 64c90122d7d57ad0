// biome-ignore-all lint/suspicious/noArrayIndexKey: values and labels may repeat
import { Search } from 'lucide-react'
import { type ReactNode, useId, useState } from 'react'
import type { Port, PortType } from '../../../../model/types/port-type'
import type { Value } from '../../../../model/values/value'
import { optionsOf } from '../../../../model/widgets/inputs/kinds'
import { Select } from '../../../ui/Select'
import { isNeeded, isPrefilled } from '../../ports'
import type { FieldProps, InputWidget } from '../../widget'
import { exactText } from '../number-draft'
import { Combobox, matching } from './Combobox'
import { listOrNothing } from './list-or-nothing'

/** The draft is the chosen values themselves, so the text "8.8" stays apart from the number 8.8. */
type ChoiceProps = FieldProps<PortType, Value[]>

/** A default or a restored value that is not among the options is shown too, as it will be sent. */
function choicesOf(port: Port, chosen: Value[]): { value: Value; label: string }[] {
  const listed = optionsOf(port).options ?? []
  const unlisted = chosen.filter((value) => !listed.some((choice) => choice.value === value))
  return [...listed, ...unlisted.map((value) => ({ value, label: exactText(value) }))]
}

function SelectField(props: ChoiceProps): ReactNode {
  const { port, draft, onChange, control } = props
  if (optionsOf(port).searchable) return <SearchField {...props} />
  const choices = choicesOf(port, draft)
  return (
    <Select
      {...control}
      value={choices.findIndex(({ value }) => value === draft[0])}
      onChange={({ target }) => {
        const choice = choices[Number(target.value)]
        onChange(choice && [choice.value])
      }}
      className="w-full"
    >
      {!isPrefilled(port) && <option value={-1}>{isNeeded(port) ? 'Choose…' : 'Not set'}</option>}
      {choices.map(({ label }, index) => (
        <option key={index} value={index}>
          {label}
        </option>
      ))}
    </Select>
  )
}

function SearchField({ port, draft, onChange, control }: ChoiceProps): ReactNode {
  const [search, setSearch] = useState<string>()
  const choices = choicesOf(port, draft)
  const found = matching(choices, search ?? '', ({ label }) => label)
  return (
    <div className="relative flex">
      <Combobox
        {...control}
        mustPick
        placeholder="Search…"
        text={search ?? choices.find(({ value }) => value === draft[0])?.label ?? ''}
        onText={setSearch}
        labels={found.map(({ label }) => label)}
        onPick={(index) => {
          setSearch(undefined)
          onChange(found.slice(index, index + 1).map(({ value }) => value))
        }}
        note={found.length === 0 ? 'Nothing matches.' : undefined}
        onFocus={({ target }) => target.select()}
        // Running now would send the earlier choice, which the field no longer shows.
        onKeyDown={(event) => event.key === 'Enter' && search !== undefined && event.preventDefault()}
        onBlur={() => {
          if (search === '') onChange(undefined)
          setSearch(undefined)
        }}
        className="pr-8"
      />
      <Search size={14} className="pointer-events-none absolute top-2.75 right-2.5 text-muted" />
    </div>
  )
}

function TickField({ port, draft, onChange, control }: ChoiceProps): ReactNode {
  const name = useId()
  const choices = choicesOf(port, draft)
  const takesMany = port.type.kind === 'list'
  function tick(value: Value, isOn: boolean): void {
    const all = new Set(choices.map((choice) => choice.value))
    onChange(
      takesMany ? [...all].filter((other) => (other === value ? isOn : draft.includes(other))) : [value],
    )
  }
  return (
    <fieldset
      {...control}
      role={takesMany ? undefined : 'radiogroup'}
      className="-mx-1 flex max-h-56 min-w-0 flex-wrap gap-x-5 overflow-auto px-1"
    >
      {choices.map(({ value, label }, index) => (
        <label key={index} className="flex min-h-8 min-w-0 cursor-pointer items-center gap-2">
          <input
            type={takesMany ? 'checkbox' : 'radio'}
            name={name}
            checked={draft.includes(value)}
            onChange={({ target }) => tick(value, target.checked)}
            className="size-4 shrink-0 accent-accent"
          />
          <span className="min-w-0">{label}</span>
        </label>
      ))}
    </fieldset>
  )
}

export const selectInput: InputWidget<PortType, Value[]> = {
  Field: SelectField,
  blank: () => [],
  read: ([value]) => value,
  restore: (value) => [value],
}

export const radioInput: InputWidget<PortType, Value[]> = {
  ...selectInput,
  Field: TickField,
  composite: true,
}

export const multiselectInput: InputWidget<PortType, Value[]> = {
  ...radioInput,
  read: (values, { port }) => listOrNothing(values, port),
  restore: (value) => (Array.isArray(value) ? value : []),
}
