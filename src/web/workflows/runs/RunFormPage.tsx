import { useMutation, useQuery } from '@tanstack/react-query'
import { Link, useNavigate, useParams, useSearch } from '@tanstack/react-router'
import { SquarePen, Workflow } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { RunView, WorkflowVersion, WorkflowView } from '../../../api/schemas/workflows'
import { apiPath } from '../../../client/api-client'
import { useReference } from '../../access/use-reference'
import { WorkflowAccessBadges, WorkflowVisibility } from '../../access/WorkflowAccess'
import { api, ONCE_PER_VISIT } from '../../api/client'
import { Form } from '../../form/Form'
import type { Frame } from '../../form/frames'
import { RunButton } from '../../form/RunButton'
import { EMPTY_FORM, type FormReading, type FormSpec, readForm } from '../../form/read-form'
import { refusalsIn } from '../../form/refusals'
import { restoreForm } from '../../form/restore-form'
import { uploadFiles } from '../../form/upload-files'
import { ToolAnnotationBar } from '../../library/AnnotationBar'
import { lastRunOf, rememberRun } from '../../library/last-run'
import { RefillNotice } from '../../library/RefillNotice'
import { StudyLinks } from '../../sweeps/start/StudyLinks'
import { Badge } from '../../ui/Badge'
import { buttonClass } from '../../ui/Button'
import { Notice } from '../../ui/Notice'
import { Page } from '../../ui/Page'
import { Panel } from '../../ui/Panel'
import { Empty, ErrorNotice, LoadedPage } from '../../ui/states'
import { fetchRun, fetchVersion, fetchWorkflow } from '../api'
import { DraftKeeper } from '../state/draft'
import { RunTable } from './RunTable'

interface Start {
  workflow: WorkflowView
  version: WorkflowVersion | undefined
  /** The run whose inputs fill the form. */
  earlier: RunView | undefined
}

async function loadStart(wf: string, from: string | undefined): Promise<Start> {
  const workflow = await fetchWorkflow(wf)
  const version = workflow.latest_version_id ? await fetchVersion(wf) : undefined
  const last = lastRunOf(workflow.id)
  // The last run may have been pruned.
  const earlier = from ? await fetchRun(from) : last ? await fetchRun(last).catch(() => undefined) : undefined
  // Under another version, the same bare number may be in another unit.
  return { workflow, version, earlier: earlier?.workflow_version_id === version?.id ? earlier : undefined }
}

async function startRun(versionId: string, { payload, files }: FormReading): Promise<RunView> {
  const body = { inputs: payload, file_inputs: await uploadFiles('/workflow-uploads', files) }
  return api.post(apiPath`/workflows/${versionId}/runs`, { body })
}

const asCards: Frame = (fields, actions) => (
  <>
    <div className="*:gap-3 *:p-0 *:*:rounded-lg *:*:border *:*:bg-surface *:*:p-4">{fields}</div>
    <div className="sticky bottom-0 z-10 flex flex-col gap-3 bg-canvas py-3">{actions}</div>
  </>
)

export function RunFormPage(): ReactNode {
  const { slug } = useParams({ from: '/workflows/$slug/runs/new' })
  const { from } = useSearch({ from: '/workflows/$slug/runs/new' })
  const start = useQuery({
    queryKey: ['workflow-start', slug, from],
    queryFn: () => loadStart(slug, from),
    ...ONCE_PER_VISIT,
  })
  return (
    <LoadedPage query={start}>
      {({ workflow, version, earlier }) => (
        <Page
          title={workflow.name}
          documentTitle={`Run ${workflow.name}`}
          description={workflow.description}
          context={
            <>
              <Link to="/workflows" className="link">
                Workflows
              </Link>
              {version && <Badge>Version {version.version}</Badge>}
              <WorkflowAccessBadges workflow={workflow} />
              <ToolAnnotationBar id={workflow.id} />
            </>
          }
          actions={
            workflow.can_manage && (
              <>
                <WorkflowVisibility workflow={workflow} />
                <Link
                  to="/workflows/$slug/edit"
                  params={{ slug: workflow.reference }}
                  className={buttonClass()}
                >
                  <SquarePen size={15} /> Edit
                </Link>
              </>
            )
          }
        >
          {version && <VersionNotice workflow={workflow} version={version} />}
          <div className="grid items-start gap-5 lg:grid-cols-2">
            {version?.nodes.length ? (
              <RunForm
                key={`${version.id} ${from}`}
                version={version}
                earlier={earlier}
                workflowId={workflow.id}
                isRefill={!from}
              />
            ) : (
              <Empty icon={Workflow} title="Nothing to run yet">
                Add some nodes in the editor, and save.
              </Empty>
            )}
            <Panel title="Runs">
              <RunTable filter={{ workflow: workflow.id }} pageSize={8} emptyHint="Every run is kept here." />
            </Panel>
          </div>
        </Page>
      )}
    </LoadedPage>
  )
}

/** Says so where what runs is not what the editor shows. */
function VersionNotice({
  workflow,
  version,
}: {
  workflow: WorkflowView
  version: WorkflowVersion
}): ReactNode {
  const hasDraft = useMemo(() => new DraftKeeper(workflow.id).read() !== undefined, [workflow.id])
  if (version.is_latest) {
    return (
      hasDraft && (
        <Notice tone="warn">
          This runs version {version.version}, without the unsaved changes that are in the editor.
        </Notice>
      )
    )
  }
  const newest = (
    <Link
      to="/workflows/$slug/runs/new"
      params={{ slug: workflow.reference }}
      className={buttonClass({ small: true })}
    >
      Go to version {workflow.latest_version}
    </Link>
  )
  return (
    <Notice tone="warn" action={newest}>
      This runs version {version.version}, which is not the newest.
    </Notice>
  )
}

function RunForm({
  version,
  earlier,
  workflowId,
  isRefill,
}: {
  version: WorkflowVersion
  earlier: RunView | undefined
  workflowId: string
  /** Nobody asked for the earlier run, so the form says where its values are from. */
  isRefill: boolean
}): ReactNode {
  const slug = useReference(version.workflow_id, version.slug)
  const navigate = useNavigate()
  const spec = useMemo(
    (): FormSpec => ({ inputs: version.signature.inputs, acceptsUnknownInputs: false }),
    [version],
  )
  const [draft, setDraft] = useState(() => (earlier ? restoreForm(spec, earlier) : EMPTY_FORM))
  const reading = useMemo(() => readForm(spec, draft), [spec, draft])
  const run = useMutation({
    mutationFn: () => startRun(version.id, reading),
    onSuccess: ({ id }) => rememberRun(workflowId, id),
  })
  const [refilledAt, setRefilledAt] = useState(
    isRefill && draft.fields.size > 0 ? earlier?.created_at : undefined,
  )
  function reset(): void {
    rememberRun(workflowId, null)
    setRefilledAt(undefined)
    setDraft(EMPTY_FORM)
  }
  const refusals = refusalsIn(run.error)
  return (
    <section aria-label="Inputs" className="flex min-w-0 flex-col gap-3">
      {refilledAt && <RefillNotice at={refilledAt} onReset={reset} />}
      <Form
        spec={spec}
        draft={draft}
        onChange={(changed) => {
          if (run.isError) run.reset()
          setDraft(changed)
        }}
        problems={reading.problems}
        refusals={refusals}
        frame={
          spec.inputs.length > 0
            ? asCards
            : (_, actions) => asCards(<p className="text-muted">This workflow takes no inputs.</p>, actions)
        }
        onSubmit={() =>
          run.isPending ||
          run.mutate(undefined, {
            onSuccess: ({ id }) => navigate({ to: '/workflow-runs/$id', params: { id } }),
          })
        }
      >
        {run.error && refusals.length === 0 && <ErrorNotice error={run.error} />}
        <div className="flex flex-wrap items-center justify-between gap-2">
          <RunButton busy={run.isPending} />
          <StudyLinks of={{ workflow: `${slug}@${version.version}` }} spec={spec} draft={draft} />
        </div>
      </Form>
    </section>
  )
}
