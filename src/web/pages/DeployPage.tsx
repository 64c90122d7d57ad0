import { useMutation } from '@tanstack/react-query'
import { FileArchive } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { DeployReply } from '../../api/schemas/packages'
import { OwnerField } from '../access/OwnerField'
import { useMayDeploy } from '../access/permissions'
import { api, fileBody } from '../api/client'
import { refreshPackages } from '../api/packages'
import { DeployOutcome, OutcomeReport } from '../deploy/DeployOutcome'
import { GitForm, type GitSource } from '../deploy/GitForm'
import { ImportPanel } from '../deploy/ImportPanel'
import { useImport } from '../deploy/use-import'
import { LogView } from '../jobs/LogView'
import { DropZone } from '../ui/DropZone'
import { Page } from '../ui/Page'
import { Panel } from '../ui/Panel'

/** Dropped where a zip belongs, these are still imported. */
const IMPORTED = /\.(py|ipynb|xlsx)$/i
const KEPT_LOG_CHARACTERS = 2_000_000

interface Zip {
  file: File
  /** For an imported package, which must not replace another by chance. */
  newName?: string
}

export function DeployPage(): ReactNode {
  const [log, setLog] = useState('')
  const [owner, setOwner] = useState<string>()
  const mayUseGit = useMayDeploy('git')
  const onLog = (text: string): void => setLog((before) => (before + text).slice(-KEPT_LOG_CHARACTERS))
  const deploy = useMutation({
    onMutate: () => setLog(''),
    mutationFn: async (source: Zip | GitSource) =>
      'file' in source
        ? api.post<DeployReply>('/packages/from-zip', {
            body: await fileBody(source.file),
            query: { owner, new_id: source.newName, on_clash: source.newName && 'abort' },
            onLog,
          })
        : api.post<DeployReply>('/packages/from-git', { body: source, query: { owner }, onLog }),
    onSuccess: refreshPackages,
  })
  const importing = useImport(() => {
    setLog('')
    deploy.reset()
  }, onLog)
  const busy = deploy.isPending || importing.isPending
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
              disabled={busy}
              onFile={(file) => (IMPORTED.test(file.name) ? importing : deploy).mutate({ file })}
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
            <GitForm disabled={busy} onSubmit={deploy.mutate} />
          </Panel>
        )}
      </div>
      <ImportPanel
        importing={importing}
        busy={busy}
        onDeploy={(file, newName) => deploy.mutate({ file, newName })}
      />
      {deploy.isIdle ? (
        <OutcomeReport report={importing.data?.report} error={importing.error} />
      ) : (
        <DeployOutcome {...deploy} />
      )}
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
