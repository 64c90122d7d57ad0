// An import checks a package at the source's own values only. These differ from their source only elsewhere.
import { afterAll, describe, expect, test } from 'bun:test'
import { notebook } from '../../../tests/import-sources.test-support'
import { gradio, parser, script, startConverter, streamlit } from './convert.test-support'

const { convert, stop } = startConverter()
afterAll(stop)

const resultOf = async (files, given) => (await convert(files, { given })).result
const descriptions = (ports) => Object.fromEntries(ports.map(({ name, description }) => [name, description]))

describe('an argparse script', () => {
  test('gives no number for a label that it also prints in a line that cannot be read', async () => {
    const lines = [
      ...['Stress: 300.0 MPa (too high)', 'Stress: 150.0 MPa', 'Load: 1,250 N', 'Load: 900 N'],
      ...['!! Sag = 31 mm', 'Sag = 12 mm', 'Ratio: nan', 'Ratio: 0.5', 'Point: 3 -4.5', 'Gap: 1,5 mm'],
      ...['Shear: 12 kN', 'Shear: OK'],
    ]
    const code = `p.add_argument("n", type=int)\nn = p.parse_args().n\nprint(${JSON.stringify(lines.join('\n'))})`
    const { printed, ...numbers } = await resultOf(parser(code), { n: 1 })
    expect(numbers).toEqual({ Shear_kN: 12 })
  })

  test.each([
    [
      'parses twice',
      'if p.parse_known_args()[0].hot: p.set_defaults(t=150)\nprint("R:", p.parse_args().t * 2)',
    ],
    [
      'looks at its words',
      'import sys\na = p.parse_args()\nprint("R:", 300 if a.hot and "--t" not in sys.argv else a.t * 2)',
    ],
  ])('that %s gets a value that equals its default', async (_, code) => {
    const options =
      'p.add_argument("--hot", action="store_true")\np.add_argument("--t", type=float, default=-20)'
    const { result, draft } = await convert(parser(`${options}\n${code}`), { given: { hot: true, t: -20 } })
    expect(result.R).toBe(-40)
    expect(draft.functions[0].inputs[1]).not.toHaveProperty('default')
  })

  test('does not put its default in place of an empty list', async () => {
    const code =
      'p.add_argument("q", type=float, nargs="*", default=[2.0])\nprint("Sum:", sum(p.parse_args().q))'
    await expect(resultOf(parser(code), { q: [] })).rejects.toThrow('q cannot be empty')
  })
})

describe('a whole script', () => {
  test('runs as the main module, and describes each result by the line that sets it last', async () => {
    const code = `import sys
w = 2.0
M = w * 3  # kNm
M *= 1e6  # Nmm
V = w / 2  # kN
V *= 1000
if __name__ == "__main__" and w > 3:
    s = w * 145  # psi
else:
    s = w + 0  # MPa
N = w * 2  # kN
N += len(sys.stdin.read()) if w < 0 else 1
print(M, V, s, N)`
    const { result, draft } = await convert(script(code), { given: { w: 4 } })
    expect(result.s).toBe(580)
    const { printed, ...said } = descriptions(draft.functions[0].outputs)
    expect(said).toEqual({ M: 'Nmm', V: undefined, s: 'psi or MPa', N: 'kN' })
    expect(draft.notes).toEqual(['s.py:12: it reads standard input, which is empty in a job.'])
  })

  test('gives numpy floats for a list that had a fraction, as an array of integers cuts fractions off', async () => {
    const code =
      'x = [0, 1.5]\nn = [1, 2]\nif len(x) > 2:\n  import numpy as np\n  print(np.zeros_like(x), np.array(n))'
    const { draft } = await convert(script(code), { installed: ['numpy'] })
    expect(draft.functions[0].inputs.map(({ type }) => type)).toEqual(['list[Float]', 'list[Numeric]'])
  })

  test("keeps main's variables from a lambda", async () => {
    const code = 'g = 9.0\nweight = lambda m: m * g\ndef main():\n  g = 2.0\n  print(weight(3) / g)\nmain()'
    expect(await resultOf(script(code), { g: 10 })).toEqual({ printed: '15.0\n' })
  })

  test('names an input for what is asked, and not for what is made of it', async () => {
    const code = 'radius = float(input("Diameter: ")) / 2\nh = float(input("Height: "))\nv = radius * h'
    expect(await resultOf(script(code), { diameter: 6, h: 5 })).toEqual({ v: 15 })
  })
})

test('a notebook says what does not follow its injected parameters', async () => {
  const cells = [
    { code: 'd = 20\nr = d / 2', tags: ['parameters'] },
    { code: 'd = 30', tags: ['injected-parameters'] },
  ]
  const { draft } = await convert({ 'n.ipynb': notebook([...cells, 'A = r * d']) })
  expect(draft.notes).toContain(
    'n.ipynb, cell 2, line 2: this uses an earlier value of d, and not its input.',
  )
})

describe('a function', () => {
  const reader = 'def f(q: float): return q * T["snow"] * K * M.k'
  const module = `class Model:\n  k = 1\n  def tune(self): self.k = 2\nT, K, M = {"snow": 1}, 1, Model()\n${reader}`
  const guarded = (steps: string, helper = '') =>
    script(`${module}\n${helper}\nif __name__ == "__main__":\n  ${steps}\n  print(f(2))`)

  test.each([
    ['T', 'T.update(snow=1.5)', ''],
    ['T', 'main()', 'def load(): T["snow"] = 1.5\ndef main(): load()'],
    ['T', 'fill(T)', 'def fill(table): table["snow"] = 1.5'],
    ['K', 'setup()', 'def setup():\n  global K\n  K = 2'],
    ['M', 'M.tune()', ''],
  ])('is refused if the main block changes %s by %s', async (name, steps, helper) => {
    const { refusal } = await convert(guarded(steps, helper), { entry: ['f'] })
    expect(refusal).toContain(`${name} is set under this guard`)
  })

  test('may fill a cache of its own, and is told of a seed that is left out', async () => {
    const code = `import random
SEEN = {}
def f(n: int): return {"y": SEEN.setdefault(n, n + random.randrange(1))}
def main():
  random.seed(1)
  rows = []
  rows.append(f(1))
if __name__ == "__main__":
  main()`
    const { result, draft } = await convert(script(code), { given: { n: 4 } })
    expect(result).toEqual({ y: 4 })
    expect(draft.notes).toEqual(['s.py:8: the seed that is set there is left out, so draws vary.'])
  })

  test('whose default is an array is not given a list, which * would repeat', async () => {
    const code = 'import numpy as np\nQ = np.array([1.0])\ndef f(q=Q, n=2): return max(q * n)'
    const { draft } = await convert(script(code), { installed: ['numpy'] })
    expect(draft.files['s.py']).toContain('def f(q: np.ndarray=Q, n=2)')
  })
})

describe('a Streamlit app', () => {
  test('has labels and defaults that hold at any inputs', async () => {
    const code = `t = 10.0
unit = st.selectbox("Units", ["m", "cm", "ft"])
L = st.number_input(f"Length ({unit})", value=2.0)
low = st.number_input("Low", value=1)
n = st.number_input("Count", min_value=low, value="min")
wall = st.number_input("Wall", value=t) if unit == "ft" else 1.0
t = t / 1000
v = L * n * wall
if unit == "ft":
    st.metric("Volume", f"{v:.2f} ft3")
else:
    st.metric("Volume", f"{v:.2f} m3")
st.metric("Sag", f"L/{L * 100:.0f}")`
    const { result, draft } = await convert(streamlit(code), { given: { unit: 'ft', low: -3 } })
    const [{ inputs, outputs }] = draft.functions
    expect(result.v).toBe(2 * -3 * 10)
    expect(descriptions(inputs)).toMatchObject({
      L: 'Length ({unit})',
      wall: "Wall (counts only if unit == 'ft') (left empty: t)",
    })
    expect(descriptions(outputs)).toMatchObject({ v: 'Volume (ft3) or Volume (m3)', sag: 'Sag (L/…)' })
  })

  test.each([
    [8, 'Too slender'],
    [0.5, 'L must be at least 1.0'],
  ])('cannot catch what stops it at %p', async (L, message) => {
    const code = `def resistance(length):
    if length > 5:
        st.error("Too slender")
        st.stop()
    return 100 / length
try:
    L = st.number_input("Length", min_value=1.0)
    N = resistance(L)
except Exception:
    N = 0.0`
    await expect(resultOf(streamlit(code), { L })).rejects.toThrow(message)
  })

  test('shares a cached resource, and copies cached data', async () => {
    const code = `T = {"k": 1}
@st.cache_resource
def model(): return {"k": 1}
@st.cache_data(ttl=60)
def table(): return T
if st.radio("Ends", ["pinned", "guided", "fixed"]) == "fixed":
    model()["k"] = 4
    table()["k"] = 100
N = model()["k"] * 10 + table()["k"]`
    expect((await resultOf(streamlit(code), { ends: 'fixed' })).N).toBe(41)
  })

  test('keeps the cache of a helper for a function that is taken out', async () => {
    const code =
      '@st.cache_resource\ndef model(): return {}\ndef f(k: int):\n  model()["k"] = k\n  return model()'
    expect((await convert(streamlit(code), { entry: ['f'], given: { k: 4 } })).result).toEqual({ k: 4 })
  })
})

test('a Gradio app gets the numbers of a dropdown that takes text too, and its warnings are a result', async () => {
  const code = `def area(d):
    if d == 16: gr.Warning("Check the edge.")
    return {12: 84.3, 16: 157}.get(d, 0)
gr.Interface(area, gr.Dropdown([12, 16], allow_custom_value=True), "number")`
  expect(await resultOf(gradio(code), { d: '16' })).toEqual({ result: 157, notices: 'Check the edge.\n' })
})
