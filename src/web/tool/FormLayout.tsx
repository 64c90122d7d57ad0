import { type ReactNode, useRef } from 'react'
import { Form } from '../form/Form'
import { actionsBelow, actionsOnTop } from '../form/frames'
import { RunButton } from '../form/RunButton'
import { EMPTY_FORM } from '../form/read-form'
import { StudyLinks } from '../sweeps/start/StudyLinks'
import { Button } from '../ui/Button'
import { classes } from '../ui/classes'
import { Panel } from '../ui/Panel'
import { ErrorNotice } from '../ui/states'
import type { LayoutProps } from './layout-props'
import { ResultPane } from './ResultPane'

/** The form with the result beside it, or for the split layout below it. */
export function FormLayout({ form, fields, reading, run, canRun, inUrl }: LayoutProps): ReactNode {
  const result = useRef<HTMLDivElement>(null)
  const isSplit = form.fn.layout === 'split'
  // Charts and maps need more room than numbers do.
  const isRich = form.fn.ports.outputs.some(({ widget }) => widget)
  const columns = isRich ? 'lg:grid-cols-[minmax(22rem,1fr)_minmax(0,2fr)]' : 'lg:grid-cols-2'
  return (
    <div className={classes('grid grid-cols-1 items-start gap-5', !isSplit && columns)}>
      <Panel
        title="Inputs"
        aside={
          <Button small variant="quiet" onClick={() => fields.onChange(EMPTY_FORM)}>
            Clear
          </Button>
        }
      >
        <Form
          {...fields}
          frame={isSplit ? actionsOnTop : actionsBelow}
          onSubmit={() => run.start(reading, () => result.current?.scrollIntoView({ block: 'nearest' }))}
        >
          {run.error && <ErrorNotice error={run.error} />}
          <div className="flex flex-wrap items-center justify-between gap-2">
            <RunButton disabled={!canRun} />
            <StudyLinks
              of={{ package: run.pkg, function: form.fn.name }}
              spec={form.spec}
              draft={form.draft}
            />
          </div>
        </Form>
      </Panel>
      <div
        ref={result}
        className={classes(
          'min-w-0 scroll-my-16',
          isSplit ? 'min-h-72' : 'max-lg:min-h-72 lg:sticky lg:top-4',
        )}
      >
        <ResultPane inUrl={inUrl} form={form} reading={reading} isStarting={run.isStarting} />
      </div>
    </div>
  )
}
