import type { ApiClient } from '../../src/client/api-client'
import { bunApp } from '../../tests/support/apps'
import type { Files } from '../../tests/support/folders'
import { call, deploy, pythonPackage, zipForm } from '../../tests/support/packages'
import { PASSWORD } from '../../tests/support/team'
import { run, save, workflowFile } from '../../tests/support/workflows'
import type { Sample } from './plan'

const CODE = `
from pathlib import Path

def draw(x: int, span: float = 1, title: str = "", sketch: Path = None):
    print(title)
    Path("out/artifacts/plot.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    return {"x": x, "span": span, "title": title}
`
const X = { x: { type: 'Integer' } }
const SKETCH = { sketch: { type: 'File', required: false } }
const OTHERS = { span: { type: 'Length', required: false }, title: { type: 'String', required: false } }
const PORTS = {
  inputs: { ...X, ...OTHERS, ...SKETCH },
  outputs: { ...X, span: { type: 'Length' }, title: { type: 'String' } },
}
const NODES = { only: { function: 'plots/draw', with: { x: 'inputs.x', sketch: 'inputs.sketch' } } }
const CRON = { 'cron/tick.ts': "export const schedule = 'day'\nexport default () => {}" }

async function zipOf(files: Files): Promise<string> {
  return (await ((await zipForm(files)).get('file') as Blob).bytes()).toBase64()
}

/** Fills the server with one of each kind of record, and gives requests that name them. */
export async function seed(api: ApiClient): Promise<Sample[]> {
  const made = async (path: string, body: object): Promise<string> =>
    (await api.post<{ id: string }>(`${path}?wait=60`, { body })).id
  const deployed = await deploy(api, pythonPackage('plots', CODE, { each: PORTS }))
  await deploy(api, pythonPackage('spare', CODE, { each: PORTS }))
  await deploy(api, bunApp('desk', { files: CRON }))
  await save(api, 'chain', NODES, { ...X, ...SKETCH })
  await save(api, 'draft', NODES, { ...X, ...SKETCH })
  await api.post('/organizations', { body: { slug: 'acme' } })

  const form = new FormData()
  form.set('var_name', 'sketch')
  form.set('file', new Blob(['a line']), 'sketch.txt')
  const { upload_id } = await api.post<{ upload_id: string }>('/workflow-uploads', { body: form })
  const inputs = { x: 1, span: '2 mm', title: 'Plate' }
  const target = { package: 'plots', function: 'draw' }
  const sweep = { target, inputs: { span: 1, title: 'a' }, vary: [{ input: 'x', range: '1..2:2' }] }
  const seek = { target, inputs: { title: 'a' }, vary: { input: 'x', range: '1, 2' }, goal: 'x > 0' }
  const schedule = { ...target, cron: '@yearly', time_zone: 'UTC', inputs }
  const job = (await call(api, 'plots/draw', inputs)).job_id
  const runId = (await run(api, 'chain', { x: 1 }, { sketch: upload_id })).id
  const { nodes, edges } = await api.get<{ nodes: object; edges: object }>('/workflow-versions/draft')
  const zip = await zipOf(pythonPackage('spare', CODE, { each: PORTS }))
  const script = await zipOf({ 'twice.py': 'def twice(x: float) -> float:\n    return 2 * x\n' })
  const yaml = workflowFile('imported', NODES, { ...X, ...SKETCH })
  const [column, plotted] = ['input:x', 'output:x']

  return [
    { pattern: '', path: { pkg: 'plots', fn: 'draw', port: 'title', wf: 'chain', key: 'KEY', slug: 'acme' } },
    { pattern: '', path: { name: 'desk', app: 'desk', job: 'tick', user_id: 'colleague', id: job } },
    { pattern: '/function-versions/', path: { id: deployed.package.functions[0]?.id ?? '' } },
    { pattern: '/jobs/.*/files/', path: { role: 'artifacts', path: 'plot.svg' } },
    { pattern: '/thumbnails/', path: { path: 'artifacts/plot.svg' } },
    { pattern: '/jobs/.*/exports/', path: { path: 'x' } },
    { pattern: '/workflow-runs/', path: { id: runId, path: 'sketch' } },
    { pattern: '/workflow-runs/.*/exports/', path: { path: 'only.x' } },
    { pattern: '/workflow-runs/.*/jobs', query: { node: 'only' } },
    { pattern: '/sweeps/{', path: { id: await made('/sweeps', sweep) } },
    { pattern: '/(extremes|points|heat-map)', query: { column, x: column, y: plotted, z: plotted } },
    { pattern: '/seeks/', path: { id: await made('/seeks', seek) } },
    { pattern: '/schedules/', path: { schedule: await made('/schedules', schedule) } },
    {
      pattern: '/workspaces/',
      path: { name: await made('/workspaces', { name: 'Bench', tools: ['plots'] }) },
    },
    { pattern: '/lookup/', query: { name: 'plots', slug: 'chain' } },
    { pattern: '/compare', query: { a: job, b: runId } },
    { pattern: '/api/exports', query: { ids: job } },
    { pattern: '/data$', path: { pkg: 'desk' }, query: { path: 'table.csv' }, file: btoa('a,b\n') },
    { pattern: '/icon$', query: { icon: '🔩' } },
    { pattern: '/(rename|fork)$', query: { name: 'other' }, body: { name: 'other' } },
    {
      pattern: '/packages/.*/(rename|from-zip|archive|yank)$|DELETE /api/packages/{pkg}$',
      path: { pkg: 'spare' },
    },
    { pattern: '/from-zip|/packages/(validate|lint|share-plan|edit)', file: zip },
    { pattern: '/imports/', file: script },
    { pattern: '/edit-manifest', body: { edit: JSON.stringify({ kind: 'rename', name: 'other' }) } },
    { pattern: 'uploads$', body: { var_name: 'sketch' }, file: btoa('a line') },
    { pattern: '/sweep-tables', file: btoa('x,span [mm]\n1,2\n') },
    { pattern: '/execute', body: { payload: inputs } },
    { pattern: '/runs$', body: { inputs: { x: 1 }, file_inputs: { sketch: upload_id } } },
    { pattern: '/workflow-files/', body: { yaml } },
    { pattern: 'POST /api/workflows$', body: { slug: 'fresh', name: 'Fresh', description: 'New' } },
    { pattern: 'POST /api/workflows/.*/versions', path: { wf: 'draft' }, body: { nodes, edges } },
    { pattern: '/sweeps(/preview)?$', body: sweep },
    { pattern: '/seeks$', body: seek },
    { pattern: '/schedules$', body: schedule },
    { pattern: '/workspaces$', body: { name: 'Desk', tools: ['plots'] } },
    { pattern: '/annotations/', body: { label: 'Checked', tags: ['bolts'] } },
    { pattern: '/env$', body: { key: 'KEY', value: '1' } },
    { pattern: '/check-connection', body: { source: 'Torsor', target: { F: 'Force3', M: 'Moment3' } } },
    { pattern: '/organizations$', body: { slug: 'works', display_name: 'Works' } },
    // Schemathesis learns names from replies, and would reset the account that it signs in with.
    { pattern: '/users/', always: true },
    { pattern: '/mcp', headers: { Accept: 'application/json, text/event-stream' } },
    { pattern: '/members/', body: { role: 'user' } },
    { pattern: '/users$', body: { username: 'newcomer', email: 'newcomer@example.invalid' } },
    { pattern: '/sign-in', body: { username: 'colleague', password: PASSWORD } },
    { pattern: '/auth/password', body: { current_password: PASSWORD, new_password: PASSWORD } },
    { pattern: 'POST /api/apps$', body: { name: 'fresh-app' } },
    { pattern: '/mcp', body: { jsonrpc: '2.0', id: 1, method: 'tools/list', params: {} } },
  ]
}
