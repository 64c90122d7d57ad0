import { join } from 'node:path'
import type { App } from '../src/api/schemas/apps'
import { request } from './support/http'
import { type Call, generateLoad, interleave } from './support/load'
import type { Outcome, Row } from './support/table'
import { prepareToolcrib, startToolcrib, temporaryHome } from './support/toolcrib'

const ROUNDS = 9
const PAGE = 'x'.repeat(2048)

/** A call of an app at its own origin, beside the same call of its own port. */
export async function apps(): Promise<Outcome> {
  using home = temporaryHome()
  await using toolcrib = await startToolcrib(home.path)
  await prepareToolcrib(toolcrib, join(import.meta.dir, 'app'))
  const { port, url }: App = JSON.parse(await request(`${toolcrib.url}/api/apps/bench-app`))
  const headers = { Host: new URL(url ?? '').host }

  async function rowsFor(method: string, body?: string): Promise<Row[]> {
    const callOf =
      (address: string): Call =>
      async () => {
        if ((await request(address, { method, headers, body })) !== PAGE)
          throw new Error(`${address} gave another page.`)
      }
    const contenders = { direct: callOf(`http://127.0.0.1:${port}`), proxied: callOf(toolcrib.url) }
    const measure = async (call: Call): Promise<number> => (await generateLoad(call, 1, 0.3)).medianMs
    const { direct, proxied } = await interleave(contenders, ROUNDS, measure)
    const added = proxied.map((figure, round) => figure - (direct[round] ?? 0))
    return [
      { label: `${method}, direct`, unit: 'ms', figures: direct },
      { label: `${method}, through the proxy`, unit: 'ms', figures: proxied },
      {
        label: `${method}, what the proxy adds`,
        unit: 'ms',
        figures: added,
        target: { relation: '≤', bound: 0.5 },
      },
    ]
  }

  return {
    title: 'An app: time for a call',
    rows: [...(await rowsFor('GET')), ...(await rowsFor('POST', PAGE))],
    notes: ['One client. Each reply, and the body of each POST, is 2 KB.'],
  }
}
