import { expect, test } from 'bun:test'
import { runDrill } from '../bench/drill/drill'
import { Ledger } from '../bench/drill/ledger'

test('no run is lost or repeated while processes are killed and frozen, and PostgreSQL restarts', async () => {
  const report = await runDrill({
    seed: 1,
    isShort: true,
    runs: 50,
    sendSeconds: 10,
    everySeconds: [1.5, 2.5],
    variables: { TOOLCRIB_LEASE_SECONDS: '4', TOOLCRIB_CONCURRENCY: '2' },
    postgres: {},
  })
  expect(report).toMatchObject({
    lost: [],
    stuck: 0,
    ranAgain: [],
    secondResults: 0,
    crashes: [],
    complaints: [],
  })
  expect(report.settleSeconds.length).toBeGreaterThan(0)
}, 300_000)

test('the ledger tells a step that was cut short from one that ran again', () => {
  function judge(...lines: string[]) {
    using ledger = new Ledger()
    for (const line of lines) ledger.add(`7 ${line}`)
    return ledger.faultsOf(7, { a: 'A', b: 'B', c: 'C', d: 'D' })
  }
  const rest = ['b B A -', 'c C A -', 'd D B C']
  expect(judge('a cut - -', 'a A - -', ...rest)).toEqual([])
  expect(judge('a A - -', ...rest, 'a again - -')).toEqual([
    'Step a of run 7 ran again after the execution that finished it.',
  ])
  expect(judge('a old - -', 'b cut old -', 'a A - -', ...rest)).toEqual([
    'Step b of run 7 was fed a result that was later replaced.',
  ])
  expect(judge(...rest)).toEqual(['Step a of run 7 reports a result that no execution gave.'])
})
