import { type ReactNode, Suspense, useId, useMemo } from 'react'
import { Button } from '../ui/Button'
import { ProblemList } from '../ui/ProblemList'
import { Loading } from '../ui/states'
import { firstDraft } from './drafts'
import { useProblemsAt } from './problems'
import { type Draft, type Place, useWidgets } from './widget'

export interface ControlProps extends Place {
  draft: Draft
  onChange: (draft: Draft) => void
  label: string
  id?: string
  placeholder?: string
}

/** A port's widget and its problems, without a visible label. */
export function Control({ id, draft, onChange, ...field }: ControlProps): ReactNode {
  const { port } = field
  const widgets = useWidgets()
  const widget = widgets.input(port)
  const problems = useProblemsAt(field.path, port.widget !== undefined && !widget.showsPartProblems)
  const untouched = useMemo(() => firstDraft(widgets, port), [widgets, port])
  const ownId = useId()
  const controlId = id ?? ownId
  return (
    <div data-path={field.path} className="min-w-0 flex-1">
      {draft === null ? (
        <div className="flex h-9 items-center gap-2">
          None
          <Button
            small
            id={controlId}
            aria-label={`Give ${field.label} a value`}
            onClick={() => onChange(undefined)}
          >
            Give a value
          </Button>
        </div>
      ) : (
        <Suspense fallback={<Loading />}>
          <widget.Field
            {...field}
            draft={draft ?? untouched}
            onChange={onChange}
            control={{
              id: controlId,
              'aria-label': field.label,
              'aria-invalid': problems.length > 0,
              'aria-describedby': `${controlId}-problems ${controlId}-help`,
            }}
          />
        </Suspense>
      )}
      <ProblemList id={`${controlId}-problems`} messages={problems} />
    </div>
  )
}
