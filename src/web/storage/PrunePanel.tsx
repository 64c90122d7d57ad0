import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { PruneView } from '../../api/schemas/keeping'
import { pruneEffects, sparedText } from '../../client/storage-text'
import { listed } from '../../model/wording'
import { api, queryClient } from '../api/client'
import { Button } from '../ui/Button'
import { ConfirmDialog } from '../ui/ConfirmDialog'
import { TextField } from '../ui/fields'
import { Notice } from '../ui/Notice'
import { Panel } from '../ui/Panel'
import { ErrorNotice } from '../ui/states'
import { PackageChoice } from './PackageChoice'

const effectsOf = (view: PruneView): string => listed(pruneEffects(view), 'and')

export function PrunePanel({ packages }: { packages: string[] }): ReactNode {
  const [days, setDays] = useState('30')
  const [pkg, setPackage] = useState('')
  const [done, setDone] = useState<PruneView | null>(null)
  const scope = { package: pkg || undefined }
  const look = useMutation({
    onMutate: () => setDone(null),
    mutationFn: () =>
      api.get<PruneView>('/storage/prune', { query: { older_than_days: days.trim(), ...scope } }),
  })
  const plan = look.data
  const prune = useMutation({
    mutationFn: () => api.post<PruneView>('/storage/prune', { body: { before: plan?.before, ...scope } }),
    onSuccess(pruned) {
      setDone(pruned)
      look.reset()
      void queryClient.invalidateQueries()
    },
  })
  const button = plan && effectsOf(plan) && (
    <ConfirmDialog
      trigger={
        <Button small variant="danger">
          Prune
        </Button>
      }
      title="Prune old results?"
      confirmLabel="Delete for good"
      action={prune}
    >
      This deletes {effectsOf(plan)}. It cannot be undone.
    </ConfirmDialog>
  )
  return (
    <Panel title="Prune">
      <div className="flex flex-col gap-3 p-4">
        <p className="text-muted">
          Starred, labelled, tagged, tracked and unfinished work stays, with all that it used.
        </p>
        <form
          className="flex flex-wrap items-end gap-2"
          // A plan holds only for the choices that it was made with.
          onChange={() => look.reset()}
          onSubmit={(event) => {
            event.preventDefault()
            look.mutate()
          }}
        >
          <TextField
            label="Older than, in days"
            layout="w-32"
            inputMode="decimal"
            required
            value={days}
            onChange={setDays}
          />
          <PackageChoice packages={packages} value={pkg} onChange={setPackage} />
          <Button type="submit" busy={look.isPending}>
            See what would go
          </Button>
        </form>
        {look.error && <ErrorNotice error={look.error} />}
        {plan && (
          <Notice tone={button ? 'warn' : 'neutral'} action={button}>
            {button ? `This would delete ${effectsOf(plan)}.` : 'There is nothing to prune.'}{' '}
            {sparedText(plan)}
          </Notice>
        )}
        {done && <Notice tone="good">Deleted {effectsOf(done) || 'nothing'}.</Notice>}
      </div>
    </Panel>
  )
}
