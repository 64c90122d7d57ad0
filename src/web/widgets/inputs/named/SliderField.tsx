// biome-ignore-all lint/suspicious/noArrayIndexKey: the ends of a range never change places
import { Slider } from 'radix-ui'
import type { ReactNode } from 'react'
import { optionsOf } from '../../../../model/widgets/inputs/kinds'
import { classes } from '../../../ui/classes'
import type { FieldProps } from '../../widget'
import { type NumberDraft, toNumberDraft, toReadableText } from '../number-draft'
import { numberOf, numberTypeOf, type SliderType, SteppedField } from './numbers'
import { stepped, usualStep } from './steps'

/** A number that is cut short reads as another. */
function widthFor({ text, unit }: NumberDraft): string {
  return `${Math.max(text.length, 7) + (unit === null ? 4 : unit.length + 9)}ch`
}

export default function SliderField(props: FieldProps<SliderType, NumberDraft[]>): ReactNode {
  const { port, draft, onChange, label, control } = props
  const type = numberTypeOf(port)
  const options = optionsOf(port)
  const [min, max] = [Number(options.min), Number(options.max)]
  const step = options.step ?? usualStep(min, max, type)
  const isRange = port.type.kind === 'list'
  const nameOf = (index: number): string => (isRange ? `${label} ${index === 0 ? 'from' : 'to'}` : label)

  // The track counts whole steps, which keeps its arithmetic out of the numbers.
  const last = Math.max(1, Math.ceil((max - min) / step - 1e-9))
  const values = draft.map((part) => numberOf(part, type))
  const positions = values.map((value, index) => {
    if (value === undefined) return index * last
    return value >= max ? last : Math.max(0, Math.round((value - min) / step))
  })

  function slide(moved: number[]): void {
    onChange(
      moved.map((position, index) => {
        const kept = values[index] !== undefined && position === positions[index] && draft[index]
        return kept || toNumberDraft(Math.min(max, stepped(min, position, step)), type)
      }),
    )
  }

  return (
    <div className={classes('flex flex-wrap items-start gap-x-3', isRange && 'gap-y-1')}>
      <Slider.Root
        max={last}
        value={positions}
        onValueChange={slide}
        className={classes(
          'relative flex h-9 flex-1 cursor-pointer touch-none items-center select-none',
          isRange ? 'basis-full' : 'basis-28',
          values.includes(undefined) && 'opacity-50',
        )}
      >
        <Slider.Track className="relative h-1.5 flex-1 rounded-full bg-edge/60">
          <Slider.Range className="absolute h-full rounded-full bg-accent" />
        </Slider.Track>
        {values.map((value, index) => (
          <Slider.Thumb
            key={index}
            aria-label={`Slider for ${nameOf(index)}`}
            aria-valuetext={value === undefined ? 'Not set' : toReadableText(value, type)}
            className="block size-4.5 rounded-full border-2 border-accent bg-surface"
          />
        ))}
      </Slider.Root>
      {draft.map((part, index) => (
        <div
          key={index}
          style={{ flexBasis: widthFor(part) }}
          className={classes('min-w-0', isRange && 'grow')}
        >
          <SteppedField
            {...props}
            port={{ ...port, type }}
            label={nameOf(index)}
            placeholder={isRange ? ['From', 'To'][index] : props.placeholder}
            control={{ ...control, id: control.id + (index || ''), 'aria-label': nameOf(index) }}
            draft={part}
            onChange={(changed) => changed && onChange(draft.with(index, changed))}
          />
        </div>
      ))}
    </div>
  )
}
