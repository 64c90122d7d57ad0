import type { Locator, Page } from 'playwright-core'
import { panel } from '../support/browser'
import { pythonPackage } from '../support/packages'
import { ports, service } from '../support/services'

/** An output of the result, once its tab, if it has one, is open. */
export async function output(page: Page, key: string, tab?: string): Promise<Locator> {
  if (tab) await panel(page, 'Result').getByRole('tab', { name: tab, exact: true }).click()
  return panel(page, 'Result').locator(`[data-value="${key}"]`)
}

/** The texts of what matches, once something does. */
export async function texts(within: Locator, selector: string): Promise<string[]> {
  await within.locator(selector).first().waitFor({ state: 'attached' })
  return within.locator(selector).allTextContents()
}

/** Where on the page each match is drawn, once there is one. `x` and `y` are its middle. */
export async function boxes(within: Locator, selector: string) {
  await within.locator(selector).first().waitFor({ state: 'attached' })
  const found = await within
    .locator(selector)
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON() as DOMRect))
  return found.map(({ left, top, width, height }) => ({
    x: left + width / 2,
    y: top + height / 2,
    width,
    height,
  }))
}

/** Reads a height on the page off a chart's y axis, by where two of its labels stand. */
export async function yReader(chart: Locator, low: number, high: number) {
  const at = async (tick: number) => (await boxes(chart, `text[text-anchor="end"]:text-is("${tick}")`))[0].y
  const [from, to] = [await at(low), await at(high)]
  return (y: number) => low + ((high - low) * (y - from)) / (to - from)
}

/** A picture's own size, once the browser has decoded it. */
export function decodedSizes(within: Locator) {
  return boxes(within, 'img').then(() =>
    within
      .locator('img')
      .evaluateAll((all: HTMLImageElement[]) =>
        Promise.all(
          all.map((image) => image.decode().then(() => `${image.naturalWidth}×${image.naturalHeight}`)),
        ),
      ),
  )
}

const shown = (type: string, widget: string | object) => ({ type, widget })
const alike = (type: string, kinds: string) =>
  Object.fromEntries(kinds.split(' ').map((kind) => [kind, shown(type, kind)]))

/** For a function that returns its input, so that a test chooses the value of each output. */
const echoing = (outputs: object) => ({ inputs: { outputs: { type: 'Object' } }, outputs })

export const PLAIN_FUNCTIONS = pythonPackage(
  'shown',
  `
from pathlib import Path

${['malformed', 'undrawable', 'hostile', 'typed'].map((name) => `def ${name}(outputs): return outputs`).join('\n')}

def large(count):
    rows = [{"n": n, "name": f"M{n}", "load": (n * 7919 % count) / 8} for n in range(count)]
    y = [50 if n == 77_777 else n % 2 for n in range(count)]
    return {"rows": rows, "curve": {"x": list(range(count)), "series": [{"name": "Strain", "y": y}]}}

def plot():
    path = Path("plot.svg")
    path.write_text('<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20" onload="top.ran = 1"/>')
    return {"plot": path}
`,
  {
    functions: {
      malformed: echoing(alike('Object', 'chart_bar chart_pie')),
      undrawable: echoing({ ...alike('String', 'text latex image'), ...alike('Object', 'map_choropleth') }),
      hostile: echoing({
        ...alike('String', 'text markdown latex code image'),
        ...alike('Object', 'table kv chart_bar map_points tree timeline log diff'),
      }),
      typed: echoing({
        decay: shown('Object', { type: 'chart_line', log_y: true }),
        forces: shown('{x: list[Length], series: list[{name: String, y: list[Force]}]}', {
          type: 'chart_line',
          x_label: 'Travel',
        }),
        bolts: shown('list[{d: Length}]', 'table'),
      }),
      large: {
        inputs: { count: { type: 'Integer' } },
        outputs: {
          rows: shown('list[{n: Integer, name: String, load: Force}]', 'table'),
          curve: shown('Object', 'chart_line'),
        },
      },
      plot: { outputs: { plot: shown('File[svg]', 'image') } },
    },
  },
)

export const HOSTILE_NAME = '<img src=x onerror=top.ran=1>.html'

/** Its stream gives two points, and a third after `/suggest` is called. With `hold`, it then waits to be cancelled. */
export const STREAMING = service(
  'streaming',
  `
runs, released = {}, []

@app.post("/run")
def run(body: dict):
    runs[body["run_id"]] = body["inputs"]["hold"]
    page = {"filename": ${JSON.stringify(HOSTILE_NAME)}, "data": "data:text/html,<script>top.ran=1</script>"}
    return {"run_id": body["run_id"], "words": "", "curve": {"x": [], "series": []}, "done_so_far": None, "page": page}

@app.get("/suggest")
def release():
    released.append(True)
    return []

@app.post("/cancel", status_code=204)
def cancel(run_id: str):
    runs.pop(run_id, None)

@app.get("/stream")
def stream(run_id: str):
    def step(x):
        return f"data: {json.dumps({'chunk': f'Step {x}. ', 'curve': {'x': x, 'y': 10 * x}, 'done_so_far': x / 4})}\\n\\n"

    def events():
        yield step(1) + step(2)
        while runs.get(run_id) and not released:
            time.sleep(0.01)
        yield step(3)
        while runs.get(run_id):
            time.sleep(0.01)

    return StreamingResponse(events(), media_type="text/event-stream")
`,
  {
    manifest: {
      provides_autocomplete: true,
      inputs: ports({
        hold: { type: 'toggle', default: false },
        release: { type: 'autocomplete', endpoint: '/suggest', default: '' },
      }),
      outputs: ports({
        words: { type: 'stream_text', streaming: true },
        curve: { type: 'chart_line', streaming: true },
        done_so_far: 'progress',
        page: 'file',
      }),
    },
  },
)
