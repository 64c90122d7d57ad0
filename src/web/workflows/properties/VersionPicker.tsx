import { useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { type ReactNode, useState } from 'react'
import type { FunctionView, PackageView, VersionList } from '../../../api/schemas/packages'
import type { WorkflowVersion, WorkflowVersionList } from '../../../api/schemas/workflows'
import { apiPath } from '../../../client/api-client'
import type { Signature } from '../../../model/workflows/graph'
import { signatureOfNode } from '../../../model/workflows/ports'
import { useReference } from '../../access/use-reference'
import { api } from '../../api/client'
import { allPages, useLinkTo, usePackages } from '../../api/packages'
import { Button } from '../../ui/Button'
import { Select } from '../../ui/Select'
import { ErrorNotice } from '../../ui/states'
import { fetchVersion } from '../api'
import { attempt, useSession } from '../editor/session'
import { changeVersion, type PinnedNode } from '../state/change-version'
import { signatureOfFunction } from '../versions'

interface Choice {
  id: string
  label: string
}

/** What a node pins, with a link to it and the list of its versions. */
export function VersionPicker({ node }: { node: PinnedNode }): ReactNode {
  const { versions } = useSession()
  if (node.node_kind === 'function') {
    const fn = versions.functions.get(node.function_version_id)
    return fn && <FunctionVersions nodeKey={node.node_key} fn={fn} />
  }
  const version = versions.workflows.get(node.workflow_version_id)
  return version && <WorkflowVersions nodeKey={node.node_key} version={version} />
}

function FunctionVersions({ nodeKey, fn }: { nodeKey: string; fn: FunctionView }): ReactNode {
  const { versions } = useSession()
  const pkg = useLinkTo(fn.package_name, fn.version_id)
  const newest = usePackages().data?.find(({ id }) => id === fn.package_id)
  const releases = useQuery({
    queryKey: ['packages', fn.package_id, 'all versions', newest?.version_id],
    queryFn: () =>
      allPages(async (page) => {
        const query = { page, per_page: 500 }
        const list = await api.get<VersionList>(apiPath`/packages/${fn.package_id}/versions`, { query })
        return { items: list.versions, total: list.total }
      }),
  })
  const choices = (releases.data ?? []).map(({ id, version, is_latest, is_yanked }) => ({
    id,
    label: `${version}${is_yanked ? ' (yanked)' : is_latest ? ' (newest)' : ''}`,
  }))
  // A live folder's versions are drafts, which the list of releases leaves out.
  if (newest?.is_draft && newest.version_id)
    choices.unshift({ id: newest.version_id, label: `${newest.version} (newest draft)` })

  async function signatureIn(id: string): Promise<Signature> {
    const { version, functions } = await api.get<PackageView>(apiPath`/packages/${id}`)
    const other = functions.find(({ name }) => name === fn.name)
    if (!other) throw new Error(`Version ${version} of ${fn.package_name} has no function ${fn.name}.`)
    versions.functions.set(other.id, other)
    return signatureOfFunction(other)
  }

  return (
    <Picker
      nodeKey={nodeKey}
      current={{ id: fn.version_id, label: fn.version }}
      choices={choices}
      error={releases.error}
      signatureIn={signatureIn}
    >
      <Link to="/packages/$pkg" params={{ pkg }} className="link truncate">
        {fn.package_name}
      </Link>
    </Picker>
  )
}

function WorkflowVersions({ nodeKey, version }: { nodeKey: string; version: WorkflowVersion }): ReactNode {
  const { versions } = useSession()
  const saved = useQuery({
    queryKey: ['workflows', version.workflow_id, 'all versions'],
    queryFn: () =>
      allPages(async (page) => {
        const path = apiPath`/workflows/${version.workflow_id}/versions`
        const list = await api.get<WorkflowVersionList>(path, { query: { page, per_page: 500 } })
        return { items: list.versions, total: list.total }
      }),
  })
  const choices = (saved.data ?? []).map((one) => ({
    id: one.id,
    label: `${one.version}${one.is_latest ? ' (newest)' : ''}`,
  }))

  const slug = useReference(version.workflow_id, version.slug)

  async function signatureIn(id: string): Promise<Signature> {
    const other = await fetchVersion(id)
    versions.workflows.set(other.id, other)
    return other.signature
  }

  return (
    <Picker
      nodeKey={nodeKey}
      current={{ id: version.id, label: String(version.version) }}
      choices={choices}
      error={saved.error}
      signatureIn={signatureIn}
    >
      <Link to="/workflows/$slug/edit" params={{ slug }} className="link truncate">
        {version.slug}
      </Link>
    </Picker>
  )
}

interface PickerProps {
  nodeKey: string
  current: Choice
  choices: Choice[]
  error: Error | null
  signatureIn: (id: string) => Promise<Signature>
  children: ReactNode
}

/** Choosing and switching are two steps, or the arrow keys would drop edges at each version on their way. */
function Picker({ nodeKey, current, choices, error, signatureIn, children }: PickerProps): ReactNode {
  const { editor } = useSession()
  const [chosen, setChosen] = useState<string>()
  const all = choices.some(({ id }) => id === current.id) ? choices : [current, ...choices]

  async function switchTo(id: string): Promise<void> {
    const to = await signatureIn(id)
    const node = editor.graph.nodes.find(({ node_key }) => node_key === nodeKey)
    if (node?.node_kind !== 'function' && node?.node_kind !== 'workflow') return
    const { graph, dropped } = changeVersion(editor.graph, node, signatureOfNode(node, editor.lookup), to)
    editor.edit(() => graph)
    setChosen(undefined)
    const now = `${nodeKey} now runs ${to.reference}.`
    if (dropped.length === 0) editor.say('good', now)
    else editor.say('warn', [`${now} That dropped:`, ...dropped.map((what) => `• ${what}`)].join('\n'))
  }

  return (
    <div>
      <div className="mb-1 flex justify-between gap-3 text-xs">
        <span className="font-medium text-muted">Version</span>
        {children}
      </div>
      <div className="flex gap-2">
        <Select
          aria-label="Version"
          value={chosen ?? current.id}
          onChange={(event) => setChosen(event.target.value)}
          className="min-w-0 flex-1"
        >
          {all.map(({ id, label }) => (
            <option key={id} value={id}>
              {label}
            </option>
          ))}
        </Select>
        {chosen && chosen !== current.id && (
          <Button variant="primary" onClick={() => attempt(editor, () => switchTo(chosen))}>
            Switch
          </Button>
        )}
      </div>
      {error && <ErrorNotice error={error} />}
    </div>
  )
}
