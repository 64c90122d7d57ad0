import { useMutation } from '@tanstack/react-query'
import { FileArchive } from 'lucide-react'
import type { ReactNode } from 'react'
import type { DeployReply } from '../../api/schemas/packages'
import { api, fileBody } from '../api/client'
import { refreshPackages } from '../api/packages'
import { DeployOutcome } from '../deploy/DeployOutcome'
import { GitForm, type GitSource } from '../deploy/GitForm'
import { DropZone } from '../ui/DropZone'
import { Page } from '../ui/Page'
import { Panel } from '../ui/Panel'

export function DeployPage(): ReactNode {
  const deploy = useMutation({
    mutationFn: async (source: File | GitSource) =>
      source instanceof File
        ? api.post<DeployReply>('/packages/from-zip', { body: await fileBody(source) })
        : api.post<DeployReply>('/packages/from-git', { body: source }),
    onSuccess: refreshPackages,
  })
  return (
    <Page
      title="Deploy"
      description="A package is checked before it goes live. If a check fails, the previous version keeps serving."
    >
      <div className="grid gap-5 lg:grid-cols-2">
        <Panel title="From a zip">
          <div className="p-4">
            <DropZone
              aria-label="Package zip"
              accept=".zip"
              disabled={deploy.isPending}
              onFile={deploy.mutate}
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
        <Panel title="From git">
          <GitForm disabled={deploy.isPending} onSubmit={deploy.mutate} />
        </Panel>
      </div>
      <DeployOutcome {...deploy} />
    </Page>
  )
}
