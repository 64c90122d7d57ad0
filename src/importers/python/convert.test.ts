import { afterAll, describe, expect, test } from 'bun:test'
import {
  type Cell,
  GRADIO_BLOCKS,
  notebook,
  PROMPTING,
  STREAMLIT_FORM,
} from '../../../tests/import-sources.test-support'
import { gradio, parser, script, startConverter, streamlit } from './convert.test-support'

const { convert, stop } = startConverter()
afterAll(stop)

const parameters = (code: string): Cell => ({ code, tags: ['parameters'] })
const book = (...cells: (Cell | string)[]) => ({ 'n.ipynb': notebook(cells) })

describe('the package computes what the source does', () => {
  test.each<[string, Record<string, string>, object, object]>([
    [
      'a parameter that an earlier cell sets too',
      book('x = 1', parameters('x = 2'), 'y = x * 10'),
      { x: 5 },
      { y: 50 },
    ],
    [
      'a parameter set twice in its cell',
      book(parameters('x = 1\nx = 2'), 'y = x * 10'),
      { x: 5 },
      { y: 50 },
    ],
    ['a variable that hides a builtin', book(parameters('x = 2'), 'sum = sum([x, 1])'), { x: 5 }, { sum: 6 }],
    [
      'a variable reached by eval',
      book(parameters('x = 2'), 'def f(): return eval("x")\ny = f()'),
      { x: 5 },
      { y: 5 },
    ],
    [
      'a string of several lines',
      book(parameters('x = 2'), 's = f"""a\n b{x}\n\n\n\n%c"""'),
      { x: 5 },
      { s: 'a\n b5\n\n\n\n%c' },
    ],
    [
      'a name imported twice',
      book(
        parameters('x = 4'),
        'from math import sqrt\na = sqrt(x)',
        'from cmath import sqrt\nb = str(sqrt(x))',
      ),
      { x: 9 },
      { a: 3, b: '(3+0j)' },
    ],
    ['a result of one branch', book(parameters('x = 2'), 'if x > 3:\n\ty = x * 2'), { x: 1 }, { y: null }],
    [
      'values on one line, after other letters',
      script('é = "µ"; b = 2.0; c = 3.0\nd = é * int(b * c)'),
      { b: 1 },
      { d: 'µµµ' },
    ],
    [
      'constants that are set together, and one that is converted in place',
      script('b, h = 2, 3  # mm\nh = h / 1000\nif h > 1: b -= 1\ntotal = 0\ntotal += b * h\nprint(total)'),
      { b: 5, h: 4000 },
      { total: 16 },
    ],
    ['parameters that are set together', book(parameters('b, h = 2, 3'), 'a = b * h'), { h: 5 }, { a: 10 }],
    [
      'what is worked out only to be printed',
      script(
        'v = 2.0\nn = 3\nprint("Volume", round(v * n), "m3")\nprint("dp = %.1f kPa, used %d%%" % (v / 8, n * 2))\n' +
          'print(f"Speed: {v + n:.0f} m/s"); print("{} of {}".format(n, v - n), "-" * n)',
      ),
      { v: 2.5 },
      { volume_m3: 7.5, dp_kPa: 0.3125, used_percent: 6, speed_m_per_s: 5.5, of: -0.5 },
    ],
    [
      'numbers that are printed in groups of three',
      parser(
        'p.add_argument("x", type=float)\nx = p.parse_args().x\nprint(f"Rate: {x:,.1f} N/mm\\nLife: {x * 1000:,.0f}")',
      ),
      { x: 3259.5 },
      { Rate_N_per_mm: 3259.5, Life: 3259500 },
    ],
    [
      'prompts in a main function',
      script(PROMPTING),
      { force: 3, bolts: 4 },
      { share: 750, printed: 'Each bolt:\n  750.0 N\n' },
    ],
    [
      'a Streamlit form in a main function',
      script(STREAMLIT_FORM),
      { passes: 2, insulated: true },
      { loss: 39 },
    ],
    [
      'a Streamlit widget of each branch',
      streamlit(
        'if st.checkbox("Big"):\n  d = st.slider("D", 5, 9)\nelse:\n  d = st.slider("d", 1, 4)\nst.write(d * 2)\nn = d * 2',
      ),
      { big: true, d: 7, d_2: 3 },
      { n: 14 },
    ],
    [
      'a Streamlit widget after a constant of its name',
      streamlit('d = 1\nd = st.number_input("Size", value=2)\nn = d * 2'),
      { size: 4 },
      { n: 8 },
    ],
    ['Gradio blocks with a lambda', script(GRADIO_BLOCKS), { diameter: 2 }, { area: `${Math.PI}` }],
    [
      'a Gradio chat',
      script(
        'import gradio as gr\ndef f(m, history):\n  yield "."\n  yield m.upper()\ngr.ChatInterface(f).launch()',
      ),
      { prompt: 'a' },
      { reply: 'A' },
    ],
    [
      'a function that only prints',
      script('def show(x: int):\n  print(x * 2)'),
      { x: 2 },
      { printed: '4\n' },
    ],
    [
      'a script named as a library',
      { 'math.py': 'import math\ndef f(x: float): return {"y": math.sqrt(x)}' },
      { x: 9 },
      { y: 3 },
    ],
    [
      'data named as on Windows',
      { 's.py': 'def f(x: int): return {"y": x * int(open("Data\\\\K.txt").read())}', 'data/k.TXT': '3' },
      { x: 2 },
      { y: 6 },
    ],
    [
      'data named by an input',
      {
        's.py': 'def f(g: str): return {"y": open(f"tables/{g}.txt").read()}',
        'tables/a.txt': '1',
        'tables/b.txt': '2',
      },
      { g: 'b' },
      { y: '2' },
    ],
  ])('%s', async (_, files, given, expected) => {
    expect(await convert(files, { given })).toMatchObject({ result: expected })
  })

  test.each([
    ['rebound later', 'K = 1', 'K = 3'],
    ['changed through another name', 'T = {"k": 1}\nK = 0', 'alias = T\nalias["k"] = 3'],
    ['changed by a function', 'K = 1', 'def setup():\n  global K\n  K = 3\nsetup()'],
    ['filled by a decorator', 'T = {}\nK = 0', 'def keep(g):\n  T["k"] = g()\n@keep\ndef three(): return 3'],
    ['changed while it is printed', 'T = {"k": 9}\nK = 3', 'print(T.pop("k"))'],
  ])("a function's global that is %s", async (_, before, after) => {
    const files = book(
      'T = {}',
      before,
      'def f(x: int): return {"y": x * (K + T.get("k", 0))}',
      after,
      'other = 1 / 0',
    )
    expect(await convert(files, { entry: ['f'], given: { x: 2 } })).toMatchObject({ result: { y: 6 } })
  })
})

describe('a function that is named', () => {
  const reader = 'def f(x: int): return {"y": x * T["k"]}'
  test.each<[string, Record<string, string>]>([
    [
      'keeps what sets a library up',
      script(
        'from decimal import Decimal, getcontext\ngetcontext().prec = 1\ndef f(x: int): return {"y": float(Decimal(x) * 29 / 10)}',
      ),
    ],
    [
      'keeps an import that is there for its effect',
      {
        ...script(`from table import T\nimport patch\n${reader}`),
        'table.py': 'T = {"k": 1}',
        'patch.py': 'import table\ntable.T["k"] = 3',
      },
    ],
    [
      "keeps a change to another module's table",
      { ...script(`from table import T\nown = T\nown["k"] = 3\n${reader}`), 'table.py': 'T = {"k": 1}' },
    ],
    [
      'is taken out of a Streamlit app',
      streamlit(
        `T = {"k": 3}\n@st.cache_data\n${reader}\nst.title("a")\nkey = st.radio("b", list(T))\nst.session_state.n = f(1)`,
      ),
    ],
    [
      'is taken out of a Gradio app',
      script(
        `import gradio as gr\nT = {"k": 3}\n${reader}\nwith gr.Blocks() as page:\n  gr.State(T)\npage.launch()`,
      ),
    ],
  ])('%s', async (_, files) => {
    expect(await convert(files, { entry: ['f'], given: { x: 2 } })).toMatchObject({ result: { y: 6 } })
  })
})

describe('what cannot be carried over is refused, with its place', () => {
  test.each<[Record<string, string>, string]>([
    [book(parameters('x = 2'), 'x = 3', 'y = x * 2'), 'cell 3, line 1: the parameter x is set again'],
    [
      book(parameters('x = 2'), { code: 'print(x * 2)', printed: '6\n' }),
      'cell 3: the notebook shows "6", but a run from top to bottom gives "4"',
    ],
    [
      book(parameters('x = 2.0'), { code: 'x / 3', shown: '0.6667666666666666' }),
      'the notebook shows "0.6667666666666666"',
    ],
    [book(parameters('x = 2'), 'y = x * k', 'k = 3'), "cell 3, line 1: NameError: name 'k' is not defined"],
    [book(parameters('x = 2'), '%run other.py'), 'cell 3, line 1: %run is not Python'],
    [book(parameters('x = 2'), '%%bash\nls'), '%%bash is not Python'],
    [book(parameters('x = 2'), 'x * 2', 'y = _ + 1'), '_ exists only in a live notebook'],
    [{ 'n.ipynb': notebook(['x <- 1'], 'R') }, 'is written in R'],
    [{ 'n.ipynb': '{"cells": [' }, 'is not JSON'],
    [{ 'n.ipynb': '{"cells": 3}' }, 'has no list of cells'],
    [script(''), 'Nothing in s.py can be an input'],
    [script('import helpers\ndef f(x): return helpers.g(x)'), 's.py:1: helpers is neither a file that came'],
    [script('import cupy\ndef f(x): return cupy.sqrt(x)'), 'cupy needs a GPU'],
    [
      script('def f(x: int):\n  return open("C:\\\\Users\\\\me\\\\a.csv").read()'),
      's.py:2: it reads C:/Users/me/a.csv',
    ],
    [script('def f(x): return sum(x * 2) / len(x)'), 'both as a list and in arithmetic'],
    [
      script('G = 1\ndef f(x: int): return x * G\nif __name__ == "__main__":\n  G = 2'),
      's.py:3: G is set under this guard',
    ],
    [
      { ...script('def f(x: int): return open("api_key.txt").read()'), 'api_key.txt': 'a' },
      'looks like a file of keys',
    ],
    [script('import sys\nk = 2\nprint(k * float(sys.argv[1]))'), 'reads sys.argv by hand'],
    [script('while True:\n  print(float(input()))'), 's.py:2: input() in a loop'],
    [script('from flask import Flask\napp = Flask("a")'), 'a whole web app'],
    [parser('p.add_argument("--x")\np.parse_args(["--x", "1"])'), 'does not parse its own command line'],
    [
      parser('p.add_argument("a", nargs="*")\np.add_argument("b", nargs="+")\np.parse_args()'),
      'could read one as another',
    ],
    [streamlit('st.session_state.n = st.slider("n")'), 's.py:2: st.session_state keeps state'],
    [streamlit('for i in range(3):\n  st.write(st.slider(f"n{i}"))'), 's.py:3: st.slider stands in a loop'],
    [streamlit('n = st.slider("n", on_change=print)'), 'a callback'],
    [
      streamlit('n = st.slider("n")\nif st.button("a"): n += 1\nif st.button("b"): n -= 1'),
      'more than one button',
    ],
    [
      streamlit('n = st.slider("n")\nt = st.data_editor([n])'),
      's.py:3: st.data_editor cannot be carried over',
    ],
    [gradio('gr.Interface(f, gr.Video(), "text")'), "Gradio's Video cannot be carried over"],
    [gradio('with gr.Blocks():\n  n = gr.Number()\n  n.submit(f, n, n, js="x => x / 1000")'), 'JavaScript'],
    [gradio('gr.Interface(f, gr.State(1), "text")'), 'has a State'],
    [
      gradio('with gr.Blocks():\n  n = gr.Number()\n  n.change(f, n, n)\n  n.submit(abs, n, n)'),
      'has 2 handlers',
    ],
  ])('%#', async (files, words) => {
    expect((await convert(files)).refusal).toContain(words)
  })
})

test('a helper function in a program of constants is not taken for its entry point', async () => {
  const { question } = await convert(script('d = 2.0\ndef area(d): return d * d\nstress = 5 / area(d)'))
  expect(question?.choices.map(({ value }) => value)).toEqual(['area', '__main__'])
})

test.each([
  [script('w = 2.0\nM = w * 3\nprint("M =", M, "kNm")\nM = M * 1e6\ns = M / 4'), { M_kNm: 12, s: 3e6 }],
  [book(parameters('w = 2.0'), 'M = w * 3\nM', 'M = M * 1e6\ns = M / 4'), { result: 12, s: 3e6 }],
  [
    streamlit('w = st.slider("w", 1, 9)\nM = w * 3\nst.metric("Moment", f"{M} kNm")\nM *= 1e6\ns = M / 4'),
    { moment: 12, s: 3e6 },
  ],
  [script('w = 2.0\nk = 1.5\nk *= w\nprint(k)'), { k: 6 }],
])('a variable that is set again gives the value that was shown (%#)', async (files, expected) => {
  const { printed, report, ...numbers } = (await convert(files, { given: { w: 4 } })).result
  expect(numbers).toEqual(expected)
})

test('nor is one that reads those constants', async () => {
  const code =
    'from math import *\nk = 2.0\nd = 3.0\nre = d * 9\ndef friction(re): return k / sqrt(re)\nf = friction(re)\ndp = f * d'
  const { question } = await convert(script(code))
  expect(question?.choices.map(({ value }) => value)).toEqual(['friction', '__main__'])
})

test('the functions that are not offered are named, and a line that is left out leaves nothing', async () => {
  const kept = 'def area(d: float): return d * d\ndef stress(d: float): return 5 / area(d)\n'
  const { draft } = await convert(script(`${kept}print(area(1)); print(stress(2))`))
  expect(draft.notes).toEqual(['Only stress is offered. --entry also takes area.'])
  expect(draft.files['s.py']).toBe(kept)
})

test('a limit is named with its setting', async () => {
  const long = await convert(book('x = 1', 'y = x'), { limits: { notebookCells: 1 } })
  expect(long.refusal).toContain('over the limit of 1 (TOOLCRIB_MAX_NOTEBOOK_CELLS raises it)')
  const slow = await convert(script('import time\nx = 60\ntime.sleep(x)'), {
    limits: { importSeconds: 0.01 },
  })
  expect(slow.refusal).toContain('TOOLCRIB_MAX_IMPORT_SECONDS')
})

test('answers that change from run to run are neither expected nor held against the notebook', async () => {
  const cell = {
    code: 'import random\nnoise = x * random.random()\nfixed = x * 2\nprint(noise)',
    printed: '0.5\n',
  }
  const { draft } = await convert(book(parameters('x = 2'), cell))
  expect(draft.functions[0]?.cases.map(({ expected }) => expected)).toEqual([{ fixed: 4 }, { fixed: 6 }])
})

test("requirements are those of the code that is kept, by distribution and with the source's versions", async () => {
  const code =
    'import yaml, os\nimport seaborn\nfrom sklearn.svm import SVR\nimport beamlib\ndef f(x): return yaml, SVR, beamlib'
  const listed = 'PyYAML>=6  # reads\nflask\nBeamLib==1.2\nscikit-learn @ https://example.invalid/a.whl\n-e .'
  const { needs } = await convert({ 's.py': code, 'requirements.txt': listed })
  expect(needs).toEqual(['BeamLib==1.2', 'PyYAML>=6', 'scikit-learn'])
})

describe('keys', () => {
  const key = `sk-${'a1'.repeat(12)}`

  test('one in the code becomes a secret', async () => {
    const code = `import urllib.request\nAPI_KEY = "${key}"\ndef f(x: int, password="hunter22"):\n  return urllib.request, API_KEY`
    const { draft } = await convert(script(code))
    expect(JSON.stringify(draft)).not.toMatch(/a1a1|hunter22/)
    expect(draft).toMatchObject({
      network: true,
      secrets: [{ key: 'API_KEY', required: true }, { key: 'PASSWORD' }],
    })
  })

  test.each<[Record<string, string>, string]>([
    [script(`def f(x: int):\n  return x  # ${key}`), 's.py:2'],
    [script('def f(x: int):\n  return "https://example.invalid/?api_key=a1a1a1a1a1a1a1&q=1"'), 's.py:2'],
    [
      { ...script('def f(x: int): return open("c.json").read()'), 'c.json': '{\n"token": "a1a1a1a1"}' },
      'c.json:2',
    ],
  ])('one that cannot be moved is refused, and not shown (%#)', async (files, place) => {
    const { refusal } = await convert(files)
    expect(refusal).toStartWith(`${place}: this looks like a key`)
    expect(refusal).not.toContain('a1a1')
  })

  test('a name that only sounds like one stays', async () => {
    const code = 'SORT_KEY = "stress"\ntoken = "comma"\ndef f(x: int): return {"y": SORT_KEY + token}'
    expect(await convert(script(code), { given: { x: 1 } })).toMatchObject({ result: { y: 'stresscomma' } })
  })
})
