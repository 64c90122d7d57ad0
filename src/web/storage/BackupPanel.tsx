import { useMutation } from '@tanstack/react-query'
import { Download, Upload } from 'lucide-react'
import { type ReactNode, useRef, useState } from 'react'
import type { Restored, RestorePlan } from '../../api/schemas/keeping'
import { apiPath } from '../../client/api-client'
import { restoreEffects } from '../../client/storage-text'
import { api, queryClient } from '../api/client'
import { Button, buttonClass } from '../ui/Button'
import { ConfirmDialog } from '../ui/ConfirmDialog'
import { CheckField } from '../ui/fields'
import { Notice } from '../ui/Notice'
import { Panel } from '../ui/Panel'
import { ErrorNotice } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'

export function BackupPanel(): ReactNode {
  const [secrets, setSecrets] = useState(false)
  const [restored, setRestored] = useState<Restored | null>(null)
  const picker = useRef<HTMLInputElement>(null)
  const check = useMutation({
    onMutate: () => setRestored(null),
    mutationFn: (file: File) => api.post<RestorePlan>('/restores', { body: file }),
  })
  const plan = check.data
  const apply = useMutation({
    mutationFn: () => api.post<Restored>(apiPath`/restores/${plan?.id ?? ''}/apply`),
    onSuccess(done) {
      setRestored(done)
      check.reset()
      void queryClient.resetQueries()
    },
  })
  function discard(): void {
    // If this fails, the unpacked copy goes when the server stops.
    if (plan) api.json('DELETE', apiPath`/restores/${plan.id}`).catch(() => {})
    check.reset()
  }
  const choices = (
    <span className="flex gap-2">
      <Button small onClick={discard}>
        Cancel
      </Button>
      <ConfirmDialog
        trigger={
          <Button small variant="danger">
            Restore
          </Button>
        }
        title="Replace everything with this backup?"
        confirmLabel="Restore it"
        action={apply}
      >
        Running jobs and apps are stopped. What is here now is moved aside, not deleted.
      </ConfirmDialog>
    </span>
  )
  return (
    <Panel title="Backup">
      <div className="flex flex-col gap-3 p-4">
        <CheckField checked={secrets} onChange={setSecrets}>
          Include secrets and apps’ variables, unencrypted
        </CheckField>
        <div className="flex flex-wrap gap-2">
          <a href={`/api/backup?secrets=${secrets}`} download className={buttonClass()}>
            <Download size={15} /> Download a backup
          </a>
          <Button icon={Upload} busy={check.isPending} onClick={() => picker.current?.click()}>
            Restore from a file
          </Button>
          <input
            ref={picker}
            type="file"
            hidden
            onChange={({ target }) => {
              const file = target.files?.[0]
              discard()
              if (file) check.mutate(file)
              target.value = ''
            }}
          />
        </div>
        {check.error && <ErrorNotice error={check.error} />}
        {plan && (
          <Notice tone="warn" action={choices}>
            Made <Timestamp at={plan.created_at} />.{`\n${restoreEffects(plan).join('\n')}`}
          </Notice>
        )}
        {restored && <Notice tone="good">Restored. What was here before is in {restored.replaced}</Notice>}
      </div>
    </Panel>
  )
}
