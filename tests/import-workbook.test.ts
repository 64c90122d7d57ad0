import { afterAll, beforeAll, expect, test } from 'bun:test'
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import type { ImportReply } from '../src/api/schemas/imports'
import { handMade, recalculated, SAMPLES, sample } from '../src/importers/workbook/workbook.test-support'
import { runCli } from './support/cli'
import { temporaryFolder } from './support/folders'
import { call, refusalOf } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

let server: TestServer

beforeAll(async () => {
  server = await startTestServer()
})
afterAll(() => server.stop())

function form(content: Blob, filename: string, options = {}) {
  const body = new FormData()
  body.set('file', new File([content], filename))
  body.set('options', JSON.stringify(options))
  return body
}

const importFile = (content: Blob, filename: string, options?: object) =>
  server.api.post<ImportReply>('/imports/from-file', { body: form(content, filename, options) })

async function deployed(content: Blob, name: string, options?: object) {
  const { zip, report } = await importFile(new Blob([await content.bytes()]), `${name}.xlsx`, options)
  expect(report.checks.filter(({ status }) => status === 'warn' || status === 'fail')).toEqual([])
  const body = new FormData()
  body.set('file', new File([Buffer.from(zip, 'base64')], 'package.zip'))
  await server.api.post('/packages/from-zip', { body })
  return (payload: object) => call(server.api, `${name}/calculate`, payload)
}

const near = (value: unknown) => expect.closeTo(value as number, 8)

test('the command writes a package that holds no workbook', async () => {
  const out = join(temporaryFolder(), 'pipes')
  const args = ['import', join(SAMPLES, 'pipes.xlsx'), '--out', out]
  const { code, stdout, stderr } = await runCli(args, { env: { TOOLCRIB_URL: server.url } })
  expect(stdout + stderr).toContain('Checked 6 formulas against the values stored in the workbook.')
  expect(code).toBe(0)
  expect(
    readdirSync(out)
      .filter((name) => /\.(py|xlsx)$/.test(name))
      .sort(),
  ).toEqual(['calculation.py', 'constants.py'])
  expect(existsSync(join(out, 'tests/calculate.json'))).toBe(true)
})

test('units convert, bounds hold, and an error fails the job with its cell', async () => {
  const beam = await deployed(sample('beam'), 'beam')
  const cells = recalculated('beam')[0]?.cells ?? {}
  expect((await beam({ span: '11000 mm', line_load: 20 })).result).toEqual({
    deflection: near(cells['Beam!C13']),
    expansion: near(cells['Beam!C14']),
    verdict: cells['Beam!C15'],
  })
  expect(JSON.stringify(await beam({ section_modulus: 0 }))).toContain(
    'Beam!C15 is #DIV/0! with these inputs, which comes from Beam!C12.',
  )
  expect(JSON.stringify(await beam({ youngs_modulus: 0 }))).toContain('youngs_modulus must be more than 0.')
  expect(JSON.stringify(await beam({ span: 31 }))).toContain('span must be at least 0.5 and at most 30.')
})

test('choices, flags and a blank input reach their cells', async () => {
  const bolts = await deployed(sample('bolts'), 'bolts')
  const cells = recalculated('bolts')[0]?.cells ?? {}
  expect((await bolts({ size: 'M16', grade: 10.9, load: 200, lubricated: true })).result).toEqual({
    torque: near(cells['Joint!B12']),
    utilisation: near(cells['Joint!B13']),
    holds: cells['Joint!B14'],
  })
  expect((await refusalOf(bolts({ size: 'M7' }))).message).toContain('M16')
  expect((await refusalOf(bolts({ number_of_bolts_n: 2.5 }))).message).toContain('whole')
  expect(JSON.stringify(await bolts({ load: -1 }))).toContain(
    '#N/A with these inputs, which comes from Joint!B11',
  )
})

test('dates go in and out as dates, and a balance of rounding noise passes the check', async () => {
  const loan = await deployed(sample('loan'), 'loan')
  expect((await loan({ first_payment: '2023-11-30', months: 4, annual_rate: 0 })).result).toMatchObject({
    last_payment: '2024-02-29',
    due: expect.arrayContaining(['2023-12-30', '2025-10-30']),
    total_interest: 0,
    balance: 0,
  })
})

test('a column is a list, and text never passes for a number', async () => {
  const content = await handMade({ A1: 4, B1: ['IF(SUM(A1:A2)>0,SQRT(SUM(A1:A2)),"n/a")', 3], A2: 5 })
  const root = await deployed(content, 'root', { inputs: ['terms=A1:A2'], outputs: ['root=B1'] })
  expect((await root({ terms: [9, 7] })).result).toEqual({ root: 4 })
  expect((await root({})).result).toEqual({ root: 3 })
  expect(JSON.stringify(await root({ terms: [9] }))).toContain('S!A1:A2 takes 2 values, but 1 were given.')
  expect(JSON.stringify(await root({ terms: [-9, 7] }))).toContain('with these inputs, and not a number')
})

test('a stored value that differs fails the import at its cell, although the output agrees', async () => {
  const content = await handMade({
    A1: 'Load',
    B1: 2,
    B2: ['B1*3', 6.0001],
    B3: ['B2+1', 7.0001],
    B4: ['IF(B3>0,"ok","no")', 'ok'],
  })
  const { message } = await refusalOf(importFile(content, 'stale.xlsx'))
  expect(message).toStartWith('S!B2 (=B1*3) is 6.0001 in the workbook, but 6 when translated.')
  expect(message).not.toContain('more problem')
})

test('noise that LibreOffice rounds away inside a formula passes, unless a result jumps with it', async () => {
  // In floating point, 0.3 - 0.1 * 3 is -5.6e-17.
  const cells = { A1: 'Step', B1: 0.1 }
  const moment = await deployed(
    await handMade({ ...cells, A2: 'Moment', B2: ['1E+12*(0.3-B1*3)/2', 0] }),
    'noise',
  )
  expect((await moment({ step: 0 })).result).toEqual({ moment: 1.5e11 })
  const jump = await handMade({ ...cells, B2: ['SIGN(0.3-B1*3)', 0] })
  expect((await refusalOf(importFile(jump, 'jump.xlsx'))).message).toContain('is 0 in the workbook, but -1')
})
