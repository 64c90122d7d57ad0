// biome-ignore-all lint/suspicious/noArrayIndexKey: labels may repeat, and options hold no state
import { type ComponentProps, type KeyboardEvent, type ReactNode, useId, useState } from 'react'
import { classes } from '../../../ui/classes'

const MAX_SHOWN = 100

interface ComboboxProps extends Omit<ComponentProps<'input'>, 'onChange' | 'value'> {
  text: string
  onText: (text: string) => void
  labels: string[]
  onPick: (index: number) => void
  /** Only a listed option will do, so Enter takes the first. */
  mustPick?: boolean
  /** Shown below the options, or in their place. */
  note?: string
}

export function matching<T>(items: T[], text: string, labelOf: (item: T) => string): T[] {
  const wanted = text.trim().toLowerCase()
  return items.filter((item) => labelOf(item).toLowerCase().includes(wanted))
}

/** A text field over a list of options. Keys that the list does not take go to `onKeyDown`. */
export function Combobox({
  text,
  onText,
  labels,
  onPick,
  mustPick,
  note,
  onKeyDown,
  onBlur,
  ...input
}: ComboboxProps): ReactNode {
  const id = useId()
  const [wanted, setWanted] = useState(false)
  // By its label, as late suggestions may move it.
  const [marked, setMarked] = useState<{ index: number; label?: string }>()
  const shown = labels.slice(0, MAX_SHOWN)
  const footnote = labels.length > MAX_SHOWN ? 'Type to see the others.' : note
  const isOpen = wanted && (shown.length > 0 || !!footnote)
  const first = mustPick && text !== '' && shown.length > 0 ? 0 : -1
  const active = marked && shown[marked.index] === marked.label ? marked.index : first

  function show(open: boolean): void {
    setWanted(open)
    setMarked(undefined)
  }

  function pick(index: number): void {
    show(false)
    onPick(index)
  }

  function press(event: KeyboardEvent<HTMLInputElement>): void {
    const { key } = event
    if (event.nativeEvent.isComposing) return
    if (key === 'ArrowDown' || key === 'ArrowUp') {
      const index =
        (key === 'ArrowDown' ? active + 1 : Math.max(active, 0) + shown.length - 1) % (shown.length || 1)
      setWanted(true)
      setMarked(shown.length > 0 ? { index, label: shown[index] } : undefined)
      document.getElementById(`${id}-${index}`)?.scrollIntoView({ block: 'nearest' })
    } else if (key === 'Enter' && isOpen && active >= 0) pick(active)
    else if (key === 'Escape' && isOpen) show(false)
    else {
      onKeyDown?.(event)
      return
    }
    event.preventDefault()
  }

  return (
    <div className="relative min-w-0 flex-1">
      <input
        {...input}
        type="text"
        role="combobox"
        autoComplete="off"
        aria-autocomplete="list"
        aria-expanded={isOpen}
        aria-controls={id}
        aria-activedescendant={isOpen && active >= 0 ? `${id}-${active}` : undefined}
        value={text}
        onChange={({ target }) => {
          show(true)
          onText(target.value)
        }}
        onClick={() => show(true)}
        onKeyDown={press}
        onBlur={(event) => {
          show(false)
          onBlur?.(event)
        }}
        className={classes('control', input.className)}
      />
      {isOpen && (
        // The focus stays in the field while an option is clicked.
        <div
          id={id}
          role="listbox"
          tabIndex={-1}
          onMouseDown={(event) => event.preventDefault()}
          className="absolute inset-x-0 top-full z-20 mt-1 max-h-56 overflow-auto rounded-md border border-edge bg-surface p-1 shadow-lg scroll-py-1"
        >
          {shown.map((label, index) => (
            <button
              key={index}
              id={`${id}-${index}`}
              type="button"
              role="option"
              tabIndex={-1}
              aria-selected={index === active}
              onClick={() => pick(index)}
              className="block w-full rounded px-2 py-1.5 text-left hover:bg-sunken aria-selected:bg-accent/15"
            >
              {label}
            </button>
          ))}
          {footnote && <p className="px-2 py-1.5 text-xs text-muted">{footnote}</p>}
        </div>
      )}
    </div>
  )
}
