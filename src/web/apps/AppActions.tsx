import { ExternalLink, Play, RotateCw, Square } from 'lucide-react'
import type { ReactNode } from 'react'
import type { App } from '../../api/schemas/apps'
import { useManages } from '../access/permissions'
import { Button, buttonClass } from '../ui/Button'
import { ErrorNotice } from '../ui/states'
import { useAppControl } from './api'

export function AppActions({ app }: { app: App }): ReactNode {
  const control = useAppControl(app.name)
  const press = (verb: 'start' | 'stop' | 'restart'): { busy: boolean; onClick(): void } => ({
    busy: control.isPending && control.variables === verb,
    onClick: () => control.mutate(verb),
  })
  const manages = useManages(app.package_id)
  const isUp = app.state === 'running' || app.state === 'starting'
  return (
    <>
      {/* What the app itself did wrong is on its page already. */}
      {control.error && !app.error && <ErrorNotice error={control.error} />}
      {!manages ? null : isUp ? (
        <>
          <Button icon={RotateCw} {...press('restart')}>
            Restart
          </Button>
          <Button icon={Square} {...press('stop')}>
            Stop
          </Button>
        </>
      ) : (
        <Button variant="primary" icon={Play} disabled={app.state === 'stopping'} {...press('start')}>
          Start
        </Button>
      )}
      {isUp && app.url && (
        <a href={app.url} target="_blank" rel="noreferrer" className={buttonClass({ variant: 'primary' })}>
          <ExternalLink size={15} /> Open
        </a>
      )}
    </>
  )
}
