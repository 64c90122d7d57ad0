import type { Locator, Page } from 'playwright-core'
import type { ImportReply, WorkflowVersion } from '../../src/api/schemas/workflows'
import { button, type Dashboard, panel } from '../support/browser'
import { pythonPackage } from './packages'

/** `stretch` gives millimetres, and `energy` takes metres. */
export const SPRINGS = pythonPackage(
  'springs',
  `
  stretch:
    handler: tool:stretch
    inputs:
      force: { type: Force }
      rate: { type: Float }
    outputs:
      travel: { type: Length, unit: mm }
      load: { type: Force }
  energy:
    handler: tool:energy
    inputs:
      pull: { type: Force }
      distance: { type: Length, unit: m }
    outputs:
      work: { type: Energy }
  rate_case:
    handler: tool:rate_case
    inputs:
      case: { type: { F: Force, d: Length } }
      limit: { type: Force, default: 1000 }
    outputs:
      verdict: { type: { holds: Boolean, reserve: Force } }
  gate:
    handler: tool:gate
    inputs:
      seconds: { type: Float }
    outputs:
      waited: { type: Float }`,
  `import time

def stretch(force, rate):
    print("stretching by", force)
    if rate <= 0:
        raise ValueError("The rate must be positive")
    return {"travel": force / rate, "load": force}

def energy(pull, distance):
    return {"work": pull * distance / 2}

def rate_case(case, limit=1000):
    return {"verdict": {"holds": case["F"] <= limit, "reserve": limit - case["F"]}}

def gate(seconds):
    print("at the gate", flush=True)
    time.sleep(seconds)
    return {"waited": seconds}
`,
)

/** A saved workflow of one `stretch`, fed by the input `force`. */
export const stretchYaml = (slug: string) => `workflow: ${slug}
inputs:
  force: { type: Force }
nodes:
  stretch:
    function: springs/stretch
    with: { force: inputs.force }
    constants: { rate: 50 }
`

export function importYaml({ server }: Dashboard, yaml: string) {
  return server.api.post<ImportReply>('/workflow-files/import', { body: { yaml } })
}

export function newestVersion({ server }: Dashboard, slug: string) {
  return server.api.get<WorkflowVersion>(`/workflow-versions/${slug}`)
}

export async function openEditor(dashboard: Dashboard, slug: string) {
  const page = await dashboard.open(`/workflows/${slug}`)
  await graph(page).waitFor()
  return page
}

export const graph = (page: Page) => panel(page, 'Graph')
export const properties = (page: Page) => panel(page, 'Properties')
export const card = (page: Page, key: string) => page.locator(`.card[data-key=${JSON.stringify(key)}]`)
export const output = (page: Page, name: string) => button(page, `Output ${name}`)
export const input = (page: Page, name: string) => button(page, `Input ${name}`)
export const wire = (page: Page, name: string) => graph(page).locator(`[aria-label=${JSON.stringify(name)}]`)
export const toast = (page: Page, words: string) => panel(page, 'Messages').getByText(words).waitFor()

export const keysOf = (page: Page) =>
  page.locator('.card').evaluateAll((cards) => cards.map((one) => one.dataset.key).sort())

/** Clicks a node's heading. */
export const select = (page: Page, key: string, modifiers: 'Shift'[] = []) =>
  card(page, key).click({ position: { x: 30, y: 12 }, modifiers })

export async function centreOf(target: Locator) {
  await target.waitFor()
  const { x, y, width, height } = await target.boundingBox()
  return { x: x + width / 2, y: y + height / 2 }
}

/** With the real mouse. `midway` runs while the button is still down. */
export async function drag(page: Page, from, to, midway = async () => {}) {
  const [start, end] = await Promise.all([from, to].map((place) => ('x' in place ? place : centreOf(place))))
  await page.mouse.move(start.x, start.y)
  await page.mouse.down()
  await page.mouse.move((start.x + end.x) / 2, (start.y + end.y) / 2, { steps: 3 })
  await midway()
  await page.mouse.move(end.x, end.y, { steps: 3 })
  await page.mouse.up()
}

/** The middle of an edge's curve. */
export function middleOf(edge: Locator) {
  return edge.locator('path.react-flow__edge-path').evaluate((path: SVGPathElement) => {
    const { x, y } = path.getPointAtLength(path.getTotalLength() / 2).matrixTransform(path.getScreenCTM())
    return { x, y }
  })
}

/** Presses Tab until `target` has the focus. */
export async function tabTo(target: Locator) {
  await target.waitFor()
  for (let presses = 0; presses < 80; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return
    await target.page().keyboard.press('Tab')
  }
  throw new Error(`Tab never reaches ${target}`)
}

export async function save(page: Page, version: number) {
  await page.keyboard.press('Control+s')
  await toast(page, `Saved as version ${version}.`)
}

/** The numbers, as shown, among a run's results, once it has completed. */
export async function resultsOf(page: Page) {
  await panel(page, 'Results').getByText('Completed', { exact: true }).waitFor()
  return panel(page, 'Results')
    .locator('dd:has(data)')
    .evaluateAll((rows) =>
      rows.map((row) =>
        `${row.querySelector('data').textContent} ${row.querySelector('select')?.value ?? ''}`.trim(),
      ),
    )
}
