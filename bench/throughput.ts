import { compareWithFastApi } from './support/beside-fastapi'
import { generateLoad } from './support/load'
import type { Outcome } from './support/table'

export function throughput(): Promise<Outcome> {
  return compareWithFastApi({
    title: '16 clients: calls a second',
    unit: 'calls/s',
    measure: async (call) => (await generateLoad(call, 16, 1)).perSecond,
    targets: { reused: [1.5, 3].map((bound) => ({ relation: '≥', bound })) },
  })
}
