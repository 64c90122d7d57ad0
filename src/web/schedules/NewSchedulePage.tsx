import { useMutation, useQuery } from '@tanstack/react-query'
import { Link, useNavigate, useSearch } from '@tanstack/react-router'
import { CalendarClock } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import { localTimeZone, timingProblems } from '../../model/schedules/timing'
import { SLUG, SLUG_RULE } from '../../model/workflows/graph'
import { ONCE_PER_VISIT } from '../api/client'
import { usePackages } from '../api/packages'
import { Form } from '../form/Form'
import { EMPTY_FORM, readForm } from '../form/read-form'
import { refusalsIn } from '../form/refusals'
import { Button } from '../ui/Button'
import { CheckField, SelectField, TextField } from '../ui/fields'
import { Page } from '../ui/Page'
import { Panel } from '../ui/Panel'
import { Empty, ErrorNotice, Loaded } from '../ui/states'
import { useWorkflows } from '../workflows/api'
import { createSchedule } from './api'
import { TimingFields, type When } from './TimingFields'
import { keyOf, loadTarget, type Target } from './target'

export function NewSchedulePage(): ReactNode {
  const { target: key = '' } = useSearch({ from: '/schedules/new' })
  const [when, setWhen] = useState<When>({ cron: '0 6 * * *', timeZone: localTimeZone(), ifMissed: 'run' })
  const [name, setName] = useState('')
  const target = useQuery({
    queryKey: ['schedule-target', key],
    queryFn: () => loadTarget(key),
    enabled: key !== '',
    ...ONCE_PER_VISIT,
  })
  return (
    <Page
      title="New schedule"
      context={
        <Link to="/schedules" className="link">
          Schedules
        </Link>
      }
    >
      <div className="grid items-start gap-5 lg:grid-cols-2">
        <Panel title="What and when">
          <div className="flex flex-col gap-4 p-4">
            <TargetPicker chosen={key} />
            <TimingFields when={when} onChange={setWhen} problems={timingProblems(when, Date.now())} />
            <TextField
              label="Name"
              value={name}
              onChange={setName}
              help="Left empty, it is named after what it runs."
              problems={name === '' || SLUG.test(name) ? [] : [`${SLUG_RULE}.`]}
            />
          </div>
        </Panel>
        <Panel title="Inputs">
          {key === '' ? (
            <Empty icon={CalendarClock} title="Choose what to run">
              Its form shows here.
            </Empty>
          ) : (
            <Loaded query={target}>
              {(loaded) => <InputsForm key={key} target={loaded} when={when} name={name} />}
            </Loaded>
          )}
        </Panel>
      </div>
    </Page>
  )
}

function TargetPicker({ chosen }: { chosen: string }): ReactNode {
  const navigate = useNavigate()
  const packages = (usePackages().data ?? []).filter(({ is_archived }) => !is_archived)
  const workflows = (useWorkflows().data ?? []).filter((one) => !one.is_archived && one.latest_version_id)
  const groups = {
    Functions: packages.flatMap(({ reference, functions }) =>
      functions.map((fn) => [`${keyOf(reference)}/${fn.name}`, `${reference} / ${fn.name}`]),
    ),
    Workflows: workflows.map(({ reference, name }) => [keyOf(reference), name]),
  }
  return (
    <SelectField
      label="Function or workflow"
      value={chosen}
      onChange={(event) =>
        navigate({
          to: '/schedules/new',
          search: { target: event.target.value || undefined },
          replace: true,
        })
      }
    >
      <option value="">Choose…</option>
      {Object.entries(groups).map(([label, options]) => (
        <optgroup key={label} label={label} hidden={options.length === 0}>
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </optgroup>
      ))}
    </SelectField>
  )
}

function InputsForm({ target, when, name }: { target: Target; when: When; name: string }): ReactNode {
  const navigate = useNavigate()
  const [draft, setDraft] = useState(EMPTY_FORM)
  const [isPinned, setPinned] = useState(false)
  const reading = useMemo(() => readForm(target.spec, draft), [target, draft])
  const about = {
    ...((isPinned && target.pinned) || target.following),
    ...(name !== '' && { name }),
    cron: when.cron,
    time_zone: when.timeZone,
    if_missed: when.ifMissed,
  }
  const create = useMutation({
    mutationFn: () => createSchedule(about, reading, target.uploadRoute),
    onSuccess: ({ id }) => navigate({ to: '/schedules/$id', params: { id } }),
  })
  const refusals = refusalsIn(create.error)
  return (
    <Form
      spec={target.spec}
      draft={draft}
      onChange={(changed) => {
        if (create.isError) create.reset()
        setDraft(changed)
      }}
      problems={reading.problems}
      refusals={refusals}
      onSubmit={() => create.isPending || create.mutate()}
    >
      {create.error && refusals.length === 0 && <ErrorNotice error={create.error} />}
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <Button type="submit" variant="primary" icon={CalendarClock} busy={create.isPending}>
          Create schedule
        </Button>
        {target.pinned && (
          <CheckField
            checked={isPinned}
            onChange={setPinned}
            title="Otherwise it follows the newest version."
          >
            Always run version {target.version}
          </CheckField>
        )}
      </div>
    </Form>
  )
}
