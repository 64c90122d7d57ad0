import { type ReactNode, useState } from 'react'
import type { Question } from '../../model/imports'
import { Button } from '../ui/Button'

export function QuestionForm({
  question: { text, choices, multiple },
  onAnswer,
}: {
  question: Question
  onAnswer: (chosen: string[]) => void
}): ReactNode {
  const [chosen, setChosen] = useState<string[]>([])
  const tick = (value: string, on: boolean): void =>
    setChosen([...chosen.filter((other) => multiple && other !== value), ...(on ? [value] : [])])
  return (
    <form
      className="flex flex-col gap-3"
      onSubmit={(event) => {
        event.preventDefault()
        onAnswer(chosen)
      }}
    >
      <fieldset className="min-w-0">
        <legend className="mb-2 font-medium">{text}</legend>
        <div className="flex max-h-80 flex-col gap-1.5 overflow-y-auto p-0.5">
          {choices.map(({ value, label }) => (
            <label key={value} className="flex gap-2">
              <input
                type={multiple ? 'checkbox' : 'radio'}
                name="choice"
                checked={chosen.includes(value)}
                onChange={({ target }) => tick(value, target.checked)}
                className="mt-0.5 size-4 shrink-0 accent-accent"
              />
              <span className="min-w-0 wrap-anywhere">
                <code>{value}</code> <span className="text-muted">{label}</span>
              </span>
            </label>
          ))}
        </div>
      </fieldset>
      <Button type="submit" variant="primary" disabled={chosen.length === 0} className="w-fit">
        Import
      </Button>
    </form>
  )
}
