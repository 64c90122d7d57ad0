import type { ReactNode } from 'react'
import type { App } from '../../api/schemas/apps'
import { Badge } from '../ui/Badge'
import type { Tone } from '../ui/tone'

const STATES: Record<App['state'] | 'failed', { words: string; tone: Tone }> = {
  running: { words: 'Running', tone: 'good' },
  starting: { words: 'Starting', tone: 'warn' },
  stopping: { words: 'Stopping', tone: 'warn' },
  stopped: { words: 'Stopped', tone: 'neutral' },
  failed: { words: 'Failed', tone: 'bad' },
  invalid: { words: 'Invalid', tone: 'bad' },
}

export function stateOf({ state, error, stopped_by_hand }: App): { words: string; tone: Tone } {
  return STATES[state === 'stopped' && error && !stopped_by_hand ? 'failed' : state]
}

export function AppState({ app }: { app: App }): ReactNode {
  const { words, tone } = stateOf(app)
  return <Badge tone={tone}>{words}</Badge>
}
