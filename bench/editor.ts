import type { Page } from 'playwright-core'
import type { PackageView } from '../src/api/schemas/packages'
import type { Graph } from '../src/model/workflows/graph'
import { launchBrowser } from '../tests/support/chromium'
import { postJson, request } from './support/http'
import type { Outcome, Row } from './support/table'
import { prepareToolcrib, startToolcrib, temporaryHome } from './support/toolcrib'

const SMALL = 12
const LARGE = 300
const ROUNDS = 5
const MOVES = 90
const PORTS = { diameter: ['Length', 'mm'], pitch: ['Length', 'm'], force: ['Force', 'N'] } as const
const GROUPS_PER_ROW = 7

interface Drag {
  meanMs: number
  slowMs: number
  scriptMs: number
}

export async function editor(): Promise<Outcome> {
  using home = temporaryHome()
  await using server = await startToolcrib(home.path)
  await prepareToolcrib(server)
  const pkg: PackageView = JSON.parse(await request(`${server.url}/api/packages/bench-bolt`))
  await using browser = await launchBrowser()

  const open = async (size: number): Promise<{ page: Page; drags: Drag[] }> => {
    const slug = `nodes-${size}`
    await postJson(`${server.url}/api/workflows`, { slug })
    await postJson(`${server.url}/api/workflows/${slug}/versions`, graphOf(size, pkg.functions[0]?.id ?? ''))
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } })
    await page.goto(`${server.url}/workflows/${slug}/edit`)
    await page
      .locator('.card')
      .nth(size - 1)
      .waitFor()
    await dragOnce(page)
    return { page, drags: [] }
  }
  const [small, large] = [await open(SMALL), await open(LARGE)]
  for (let round = 0; round < ROUNDS; round++) {
    for (const { page, drags } of round % 2 ? [small, large] : [large, small])
      drags.push(await dragOnce(page))
  }

  const rows = (label: string, key: keyof Drag, bound?: number): Row[] => {
    const [baseline, figures] = [small.drags.map((drag) => drag[key]), large.drags.map((drag) => drag[key])]
    const target = bound === undefined ? undefined : ({ relation: '≤', bound } as const)
    return [
      { label: `${label}, ${SMALL} nodes`, unit: 'ms', figures: baseline },
      { label: `${label}, ${LARGE} nodes`, unit: 'ms', figures, baseline, target },
    ]
  }
  return {
    title: 'Dragging a node in the workflow editor',
    rows: [
      ...rows('Mean frame', 'meanMs', 1.5),
      ...rows('95th percentile', 'slowMs'),
      ...rows('Script per move', 'scriptMs'),
    ],
    notes: [
      `The real mouse moves a node with three edges ${MOVES} times. All nodes are in view, so the large graph shows only their titles.`,
      'Chromium draws without a GPU here, at up to 60 frames a second, so 16.7 ms is the least.',
    ],
  }
}

/** Functions with an input node for each port, of which one converts its unit. */
function graphOf(size: number, functionId: string): Graph {
  const graph: Graph = { nodes: [], edges: [] }
  for (let group = 0; graph.nodes.length < size; group++) {
    const [x, y] = [(group % GROUPS_PER_ROW) * 560, Math.floor(group / GROUPS_PER_ROW) * 220]
    const key = `bolt-${group}`
    graph.nodes.push({
      node_key: key,
      node_kind: 'function',
      function_version_id: functionId,
      position_x: x + 270,
      position_y: y,
    })
    for (const [row, [port, [type_expr, unit]]] of Object.entries(PORTS).entries()) {
      const node_key = `${port}-${group}`
      graph.nodes.push({
        node_key,
        node_kind: 'input',
        input_spec: { type_expr, unit },
        position_x: x,
        position_y: y + row * 56,
      })
      graph.edges.push({
        source_node_key: node_key,
        source_port: 'value',
        target_node_key: key,
        target_port: port,
      })
    }
  }
  return graph
}

async function dragOnce(page: Page): Promise<Drag> {
  const card = page.locator('.card[data-key="bolt-1"]')
  const session = await page.context().newCDPSession(page)
  await session.send('Performance.enable')
  const scriptSeconds = async (): Promise<number> =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ScriptDuration')
      ?.value ?? Number.NaN
  const before = await card.boundingBox()
  if (!before) throw new Error('The node is not drawn.')
  const [x, y] = [before.x + before.width / 2, before.y + 3]
  await page.mouse.move(x, y)
  await page.mouse.down()
  await page.mouse.move(x + 5, y + 5)

  const frames = await page.evaluateHandle(() => {
    const recording = { times: [] as number[], isOn: true }
    const tick = (time: number): unknown =>
      recording.times.push(time) && recording.isOn && requestAnimationFrame(tick)
    requestAnimationFrame(tick)
    return recording
  })
  const scriptBefore = await scriptSeconds()
  await page.mouse.move(x + 5 + MOVES, y + 5 + MOVES, { steps: MOVES })
  const scriptMs = (1000 * ((await scriptSeconds()) - scriptBefore)) / MOVES
  const { times } = await frames.evaluate((recording) => Object.assign(recording, { isOn: false }))
  await page.mouse.up()
  const after = await card.boundingBox()
  if (!after || after.x - before.x < MOVES / 2) throw new Error('The node did not follow the mouse.')
  await page.keyboard.press('Control+z')
  await session.detach()

  const gaps = times.slice(1).map((time, index) => time - (times[index] as number))
  const slowMs = gaps.toSorted((a, b) => a - b)[Math.floor(gaps.length * 0.95)] ?? Number.NaN
  return { meanMs: gaps.reduce((sum, gap) => sum + gap) / gaps.length, slowMs, scriptMs }
}
