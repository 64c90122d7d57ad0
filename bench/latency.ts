import { compareWithFastApi } from './support/beside-fastapi'
import { generateLoad } from './support/load'
import type { Outcome } from './support/table'

export function latency(): Promise<Outcome> {
  return compareWithFastApi({
    title: 'One client: time for a call with ?wait',
    unit: 'ms',
    measure: async (call) => (await generateLoad(call, 1, 0.5)).medianMs,
    targets: { forked: [3, 2].map((bound) => ({ relation: '≤', bound })) },
  })
}
