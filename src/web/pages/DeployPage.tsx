import { useMutation } from '@tanstack/react-query'
import { FileArchive } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { DeployReply } from '../../api/schemas/packages'
import { OwnerField } from '../access/OwnerField'
import { useMayDeploy } from '../access/permissions'
import { api, fileBody } from '../api/client'
import { refreshPackages } from '../api/packages'
import { DeployOutcome } from '../deploy/DeployOutcome'
import { GitForm, type GitSource } from '../deploy/GitForm'
import { LogView } from '../jobs/LogView'
import { DropZone } from '../ui/DropZone'
import { Page } from '../ui/Page'
import { Panel } from '../ui/Panel'

const KEPT_LOG_CHARACTERS = 2_000_000

export function DeployPage(): ReactNode {
  const [log, setLog] = useState('')
  const [owner, setOwner] = useState<string>()
  const mayUseGit = useMayDeploy('git')
  const onLog = (text: string): void => setLog((before) => (before + text).slice(-KEPT_LOG_CHARACTERS))
  const deploy = useMutation({
    onMutate: () => setLog(''),
    mutationFn: async (source: File | GitSource) =>
      source instanceof File
        ? api.post<DeployReply>('/packages/from-zip', {
            body: await fileBody(source),
            query: { owner },
            onLog,
          })
        : api.post<DeployReply>('/packages/from-git', { body: source, query: { owner }, onLog }),
    onSuccess: refreshPackages,
  })
  return (
    <Page
      title="Deploy"
      description="A package is checked before it goes live. If a check fails, the previous version keeps serving."
    >
      <OwnerField value={owner} onChange={setOwner} />
      <div className="grid gap-5 lg:grid-cols-2">
        <Panel title="From a zip">
          <div className="p-4">
            <DropZone
              aria-label="Package zip"
              accept=".zip"
              disabled={deploy.isPending}
              onFile={(file) => deploy.mutate(file)}
              className="h-45 p-4"
            >
              <FileArchive size={22} strokeWidth={1.5} />
              <span className="font-medium text-ink">Drop a zip of the package's folder, or choose one</span>
              <span className="text-xs">
                From a terminal: <code>toolcrib deploy FOLDER</code>
              </span>
            </DropZone>
          </div>
        </Panel>
        {mayUseGit && (
          <Panel title="From git">
            <GitForm disabled={deploy.isPending} onSubmit={deploy.mutate} />
          </Panel>
        )}
      </div>
      <DeployOutcome {...deploy} />
      {log && (
        <Panel title="Build">
          <div className="p-4">
            <LogView log={[{ kind: 'stdout', chunk: log }]} filename="build.log" />
          </div>
        </Panel>
      )}
    </Page>
  )
}
