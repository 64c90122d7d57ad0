import { afterAll, beforeAll, expect, test } from 'bun:test'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { PNG } from 'pngjs'
import { runCli } from './support/cli'
import { temporaryFolder } from './support/folders'
import { annotate, reports, sweep } from './support/keeping'
import { call, deploy, refusalOf } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { run, save } from './support/workflows'

let server: TestServer
let id: string

beforeAll(async () => {
  server = await startTestServer()
  await deploy(server.api, reports())
  id = (await call(server.api, 'reports/report')).job_id
})
afterAll(() => server.stop())

const output = (name: string, format?: string, of = `/jobs/${id}`) =>
  server.api.send('GET', `${of}/exports/${name}`, { query: { format } })

const python = (code: string, input: Uint8Array) => Bun.$`python3 -c ${code} < ${Buffer.from(input)}`.json()

const UNZIP = `
import io, json, sys, zipfile
z = zipfile.ZipFile(io.BytesIO(sys.stdin.buffer.read()))
print(json.dumps({name: z.read(name).decode() for name in z.namelist()}))`

const zip = async (query: Record<string, string | boolean>) =>
  python(UNZIP, await (await server.api.send('GET', '/exports', { query })).bytes())

test('a table keeps its units and digits, and its text stays text', async () => {
  expect(await (await output('bolts')).text()).toBe(
    "name,force (N)\r\n'=1+1,-0.30000000000000004\r\nGröße,1e-7\r\n",
  )
  const sheet = (await python(UNZIP, await (await output('bolts', 'xlsx')).bytes()))[
    'xl/worksheets/sheet1.xml'
  ]
  expect(sheet).toContain('<c r="B2"><v>-0.30000000000000004</v>')
  expect(sheet).not.toContain('<f>')
  expect(await (await output('bolts', 'json')).json()).toEqual([
    { name: '=1+1', force: -0.1 - 0.2 },
    { name: 'Größe', force: 1e-7 },
  ])
})

test('a chart is a picture, by default in the format that its port names, or its numbers', async () => {
  const TEXTS =
    'import json, sys, xml.etree.ElementTree as E; print(json.dumps(list(E.fromstring(sys.stdin.buffer.read()).itertext())))'
  expect(await python(TEXTS, await (await output('curve')).bytes())).toContain('Time (s)')
  const { width, height, data } = PNG.sync.read(Buffer.from(await (await output('curve', 'png')).bytes()))
  expect([width, height]).toEqual([1664, 964])
  // The title of the x axis is all that the bottom of the picture holds, so the font was found.
  expect(data.subarray(width * 4 * (height - 75)).some((value) => value < 160)).toBe(true)
  expect(await (await output('curve', 'csv')).text()).toBe(
    'Time (s),σ <max> (MPa)\r\n0,1\r\n1,-4.5\r\n2,9\r\n',
  )
})

test('a wrong name or format is refused with the choices', async () => {
  expect((await refusalOf(output('bolt'))).message).toContain('"bolts"')
  expect((await refusalOf(output('bolts', 'png'))).message).toBe(
    'bolts is no chart, so it has no png. Use csv, xlsx or json.',
  )
  expect((await refusalOf(output('mesh', 'csv'))).message).toContain('exported as it is')
  expect((await refusalOf(server.api.send('GET', '/exports'))).status).toBe(422)
  expect((await refusalOf(server.api.send('GET', '/exports?tag=none'))).status).toBe(404)
})

test('a zip holds one job at its top, or a folder for each job and run that meets a filter', async () => {
  const one = await zip({ ids: id })
  expect(Object.keys(one)).toEqual(['inputs.json', 'outputs.json', 'report.md', 'artefacts/mesh.txt'])
  expect([one['artefacts/mesh.txt'], JSON.parse(one['outputs.json']).bolts[1].force]).toEqual([
    'mesh a',
    1e-7,
  ])
  expect(one['report.md']).toStartWith('# Calculation note')

  await save(server.api, 'study', { first: { function: 'reports/report', constants: { tag: 'run' } } })
  const ran = await run(server.api, 'study')
  const tagged = (await call(server.api, 'reports/report', { tag: 'b' })).job_id
  await annotate(server.api, ran.id, { starred: true })
  await annotate(server.api, tagged, { starred: true, tags: ['Bridge'] })
  const meshes = async (query: Record<string, string | boolean>) =>
    Object.entries(await zip(query)).flatMap(([name, text]) =>
      /^[^/]+\/artefacts\/mesh.txt$/.test(name) ? text : [],
    )
  expect(await meshes({ starred: true })).toEqual(['mesh run', 'mesh b'])
  expect(await meshes({ tag: 'bridge' })).toEqual(['mesh b'])
  expect(await meshes({ package: 'reports' })).toEqual(['mesh a', 'mesh b'])
  expect(await meshes({ package: 'reports', starred: true })).toEqual(['mesh b'])
  expect(await (await output('first.bolts', 'csv', `/workflow-runs/${ran.id}`)).text()).toStartWith(
    'name,force (N)',
  )
})

test('a zip holds the rows of a sweep, and what takes one job says how to find them', async () => {
  const swept = (await sweep(server.api, { package: 'reports', function: 'report' }, 'tag', '["p", "q"]')).id
  await annotate(server.api, swept, { tags: ['study'] })
  const rows = await (await server.api.send('GET', `/sweeps/${swept}/results`)).text()
  expect(rows).toMatch(/\np,.*completed,\s+q,.*completed/)
  const path = `reports-${swept.slice(-8)}/results.csv`
  expect(Object.keys(await zip({ ids: swept }))).toEqual(['results.csv'])
  for (const filter of [{ tag: 'study' }, { package: 'reports' }, { package: 'reports', tag: 'study' }])
    expect((await zip(filter as never))[path]).toEndWith(rows)
  for (const args of [
    ['replay', swept],
    ['compare', id, swept],
  ]) {
    const { code, stderr } = await runCli(args, { home: server.home })
    expect([code, stderr]).toEqual([2, expect.stringContaining(`jobs --parent ${swept}`)])
  }
})

test('the command saves to a file or an export folder, and replaces nothing', async () => {
  const cwd = temporaryFolder({ 'taken.csv': 'mine' })
  const cli = (...args: string[]) => runCli(['export', ...args], { home: server.home, cwd })
  expect((await cli('output', id, 'bolts', '-o', 'taken.csv')).code).toBe(2)
  await cli('output', id, 'curve', '-o', 'curve.json')
  expect(JSON.parse(readFileSync(join(cwd, 'curve.json'), 'utf8')).x).toEqual([0, 1, 2])
  await cli(id)
  const stem = `reports-${id.slice(-8)}`
  expect(readdirSync(cwd).sort()).toEqual(['curve.json', `${stem}.zip`, 'taken.csv'])
  expect(readFileSync(join(cwd, 'taken.csv'), 'utf8')).toBe('mine')

  await cli('folder', 'add', 'plots', 'sent', '--format', 'png')
  await cli('output', id, 'curve', '--to', 'plots')
  for (const name of ['curve', 'bolts', undefined])
    await server.api.post('/export-folders/plots/send', { body: { ids: [id], output: name } })
  expect(readdirSync(join(cwd, 'sent')).sort()).toEqual(
    ['-bolts.csv', '-curve (2).png', '-curve.png', '.zip'].map((end) => stem + end),
  )
  const inHome = server.api.json('PUT', '/export-folders/bad', { body: { path: join(server.home, 'blobs') } })
  expect((await refusalOf(inHome)).message).toContain("inside Toolcrib's home")
})
