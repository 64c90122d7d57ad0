import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import type { Upload } from '../src/api/schemas/jobs'
import type { ApiClient } from '../src/client/api-client'
import { eventually } from './support/eventually'
import { call, deploy, endOf, getJob, logOf, refusalOf, submit } from './support/packages'
import { startTestServer, type TestServer } from './support/server'
import { ports, scripted, service } from './support/services'
import { run, save, step, steps } from './support/workflows'

const ENDPOINTS = `
@app.get("/cities")
def cities(q: str, shape: str = "list"):
    found = [{"value": n, "label": name} for n, name in enumerate(["Köln", "Kiel", "A&B"]) if name.startswith(q)]
    return found if shape == "list" else {"results": found}

@app.get("/files/{run_id}/{name}")
def served(run_id: str, name: str):
    return Response(b"served " + name.encode())
`
const GOOD_FILES = 'out.update(report={"filename": "a.txt", "data": ""}, picture="")\n'

/** As Pixie's manual writes a tool: top-level keys only, and wrapped values. */
const MANUAL_STYLE = service(
  'manual-style',
  `
class Inputs(BaseModel):
    side: float

@app.post("/run")
def run(inputs: Inputs):
    return {"half": {"value": inputs.side / 2, "precision": 3}, "long": {"value": int(inputs.side > 1)}}
`,
  {
    manifest: {
      inputs: ports({ side: { type: 'number', unit: 'cm' } }),
      outputs: ports({ half: { type: 'number', unit: 'cm' }, long: 'boolean' }),
    },
  },
)

/** As a Gradio chat is converted. */
const PROMPT_STYLE = service(
  'prompt-style',
  `
@app.post("/run")
def run(body: dict):
    return {"reply": json.dumps(body["inputs"])}
`,
  { manifest: { layout: 'chat', inputs: ports({ prompt: 'textarea' }), outputs: ports({ reply: 'text' }) } },
)

const FORM_STYLE = service(
  'form-style',
  `
import email

@app.post("/run")
async def run(request: Request):
    head = f"Content-Type: {request.headers['content-type']}\\r\\n\\r\\n".encode()
    parts = email.message_from_bytes(head + await request.body()).get_payload()
    name = lambda part: part.get_param("name", header="content-disposition")
    return {"parts": json.dumps([[name(p), p.get_filename(), p.get_payload(decode=True).decode(errors="replace")] for p in parts])}
`,
  {
    manifest: {
      input_transport: 'multipart',
      inputs: ports({
        n: 'number',
        note: 'text',
        tags: 'tags',
        sheet: 'file',
        more: { type: 'file', multiple: true },
      }),
      outputs: ports({ parts: 'text' }),
    },
  },
)

let server: TestServer
let api: ApiClient
beforeAll(async () => {
  server = await startTestServer({ env: { TOOLCRIB_MAX_WARM_TOOLS: '10', TOOLCRIB_MAX_JOB_FILES: '20' } })
  api = server.api
  const tools = [
    scripted('plain', {
      inputs: {
        inputs: { type: 'text', default: 'mine' },
        note: { type: 'text', required: false },
        sheet: { type: 'file', accept: '.csv' },
        photo: { type: 'image', required: false },
        city: { type: 'autocomplete', endpoint: '/cities', required: false },
        town: { type: 'autocomplete', endpoint: 'cities?shape=results', required: false },
        nowhere: { type: 'autocomplete', endpoint: '/nowhere', required: false },
      },
      code: ENDPOINTS,
    }),
    scripted('files', {
      outputs: { report: 'file', picture: 'image' },
      start: GOOD_FILES,
      code: ENDPOINTS,
      manifest: { provides_file_endpoint: true },
    }),
    scripted('streams', {
      outputs: { text: 'stream_text', progress: 'progress' },
      start: 'out.update(text="", progress=0)',
    }),
    MANUAL_STYLE,
    PROMPT_STYLE,
    FORM_STYLE,
    steps(),
  ]
  await Promise.all(tools.map((files) => deploy(api, files)))
})
afterAll(async () => expect((await server.stop()).stderr).not.toContain('fault'))

const plain = (code: string, more = {}, files?: object) => call(api, 'plain/run', { code, ...more }, files)
const download = async (uri: string) => (await fetch(new URL(uri, server.url))).text()
const letGo = (tool: string, name: string) =>
  call(api, `${tool}/run`, { code: `${tool === 'files' ? GOOD_FILES : ''}(HERE / "data/${name}").touch()` })

async function upload(tool: string, port: string, name: string, content: string) {
  const body = new FormData()
  body.set('var_name', port)
  body.set('file', new File([content], name))
  return (await api.post<Upload>(`/packages/${tool}/functions/run/uploads`, { body })).upload_id
}

describe('the call of /run', () => {
  test('has both forms and both headers, defaults, and null for a required file', async () => {
    const code =
      'out.update(body=body, sent=[headers["x-pixie-run-id"], headers["x-pixie-artefacts-dir"]], mode=folder.stat().st_mode & 0o777)'
    const { job_id, result } = await plain(code)
    const folder = result.body._pixie.artefacts_dir
    expect(folder).toMatch(new RegExp(`/artefacts/plain/\\d{4}-\\d\\d-\\d\\d/${job_id}$`))
    expect(result.body).toEqual({
      code,
      sheet: null,
      run_id: job_id,
      inputs: { code, inputs: 'mine', sheet: null },
      _pixie: { run_id: job_id, artefacts_dir: folder },
    })
    expect([result.sent, result.mode]).toEqual([[job_id, folder], 0o700])
  })

  test('a file arrives as a data URL, uploaded or not, and a path is refused', async () => {
    const echo = 'out["sheet"] = body["sheet"]'
    const url = `data:text/csv;base64,${btoa('a,b\n')}`
    expect(
      (await plain(echo, {}, { sheet: await upload('plain', 'sheet', 'A.CSV', 'a,b\n') })).result.sheet,
    ).toBe(url)
    expect((await plain(echo, { sheet: url })).result.sheet).toBe(url)
    expect((await refusalOf(plain(echo, { sheet: 'data/sheet.csv' }))).message).toContain('data URL')
  })

  test("a tool in the manual's style has its values unwrapped, and needs its required input", async () => {
    const { result } = await call(api, 'manual-style/run', { side: '1 m' })
    expect(result).toEqual({ half: 50, long: true, _display: { half: { precision: 3 } } })
    expect((await refusalOf(call(api, 'manual-style/run'))).message).toContain('side is missing')
  })

  test('a chat gets every turn, and the newest as its prompt', async () => {
    const sent = async (inputs: object) =>
      JSON.parse((await call(api, 'prompt-style/run', inputs)).result.reply)
    const messages = ['user', 'assistant', 'user'].map((role, turn) => ({ role, content: `turn ${turn}` }))
    expect(await sent({ messages })).toEqual({ messages, history: [], prompt: 'turn 2' })
    expect(await sent({ prompt: 'Hi' })).toEqual({
      messages: [{ role: 'user', content: 'Hi' }],
      history: [],
      prompt: 'Hi',
    })
  })

  test('multipart has a part for each input and file', async () => {
    const inputs = {
      n: 2.5,
      note: 'größe',
      tags: ['a'],
      more: ['b25l', 'dHdv'].map((data) => `data:text/plain;base64,${data}`),
    }
    const { job_id, result } = await call(api, 'form-style/run', inputs, {
      sheet: await upload('form-style', 'sheet', 'x.csv', '1,2'),
    })
    expect(JSON.parse(result.parts)).toEqual([
      ['n', null, '2.5'],
      ['note', null, 'größe'],
      ['tags', null, '["a"]'],
      ['more', 'more.txt', 'one'],
      ['more', 'more.txt', 'two'],
      ['sheet', 'sheet.csv', '1,2'],
      ['run_id', null, job_id],
    ])
  })

  test("each job's log has what it printed, and none of uvicorn's chatter", async () => {
    for (let round = 0; round < 30; round++) {
      const { job_id } = await plain(`print("out ${round}"); print("err ${round}", file=sys.stderr)`)
      expect([await logOf(api, job_id, 'stdout'), await logOf(api, job_id, 'stderr')]).toEqual([
        `out ${round}\n`,
        `err ${round}\n`,
      ])
    }
  })

  test('a tool is a node of a workflow, with its units converted', async () => {
    await save(api, 'through-a-tool', {
      gap: step('gap'),
      halve: { function: 'manual-style/run', with: { side: 'gap.gap' } },
      square: step('square', { side: 'halve.half' }),
    })
    const ended = await run(api, 'through-a-tool')
    // 12.5 mm goes in as 1.25 cm, and its half comes out as 0.00625 m.
    expect(ended.terminal_outputs.square.area).toBeCloseTo(3.90625e-5, 18)
  })
})

describe('a fault fails its job, with the last lines, and the next job works', () => {
  test.each([
    ['raise HTTPException(422, "Too thin.")', 'ToolError', 'Too thin. (/run answered 422)', 'so far'],
    [
      'raise HTTPException(422, [{"loc": ["body", "inputs", "d"], "msg": "Too thin"}])',
      'ToolError',
      'd: Too thin',
      'so far',
    ],
    ['1 / 0', 'ToolError', '/run answered 500', 'ZeroDivisionError'],
    ['os._exit(3)', 'Crash', 'exit code 3', 'so far'],
    ['reply = Response("<html>")', 'BadOutput', 'not valid JSON', 'so far'],
    ['reply = [1]', 'BadOutput', 'must be a JSON object', 'so far'],
    ['del out["answer"]', 'BadOutput', 'answer is missing', 'so far'],
    ['out["answer"] = "12"', 'BadOutput', 'answer', 'so far'],
    ['[(folder / str(n)).touch() for n in range(21)]', 'RuntimeFault', 'TOOLCRIB_MAX_JOB_FILES', 'so far'],
  ])('%s', async (code, type, message, line) => {
    const { error_detail } = await plain(`print("so far")\n${code}`)
    expect(error_detail).toEqual({
      type,
      error: expect.stringContaining(message),
      traceback: expect.stringContaining(line),
    })
    expect((await plain('')).status).toBe('completed')
  })

  test('one bad output costs no other', async () => {
    const { job_id } = await plain('out.update(answer={"value": 42}, boot=None)')
    expect(await getJob(api, job_id)).toMatchObject({ status: 'failed', partial_outputs: { answer: 42 } })
  })
})

describe('streaming', () => {
  const streaming = (body: string) => ({
    code: `out.update(text="", progress=0, run_id="own")\ndef events():\n${body.replace(/^/gm, '    ')}\nstreams["own"] = events()`,
  })
  const FIRST = `yield 'data: {"chunk": "Hel", "progress": 0.5}\\n\\n'\n`

  test('outputs show as they come, and the result has them whole', async () => {
    const id = await submit(
      api,
      'streams/run',
      streaming(`${FIRST}wait_for("a")\nyield 'data: {"chunk": "lo", "answer": NaN}'`),
    )
    const seen = await eventually(async () => (await getJob(api, id)).partial_outputs)
    expect(seen).toMatchObject({ answer: 1, text: 'Hel', progress: 0.5 })
    await letGo('streams', 'a')
    expect((await endOf(api, id)).result).toEqual({
      answer: 'NaN',
      boot: seen.boot,
      text: 'Hello',
      progress: 0.5,
    })
  })

  test('with no stream, the reply is final', async () => {
    expect((await call(api, 'streams/run', { code: 'out["text"] = "all"' })).result).toMatchObject({
      text: 'all',
      progress: null,
    })
  })

  test.each([
    [`yield 'event: error\\ndata: {"message": "Diverged."}\\n\\n'`, 'Diverged.'],
    ['raise ValueError("Diverged.")', 'broke off /stream'],
    [`yield 'data: {oops\\n\\n'`, 'cannot be read'],
  ])('%s fails the job, which keeps what came', async (ending, message) => {
    const job = await endOf(api, await submit(api, 'streams/run', streaming(FIRST + ending)))
    expect(job).toMatchObject({
      status: 'failed',
      error: expect.stringContaining(message),
      partial_outputs: { text: 'Hel' },
    })
  })

  test('a cancel reaches the tool, which stays warm', async () => {
    const id = await submit(
      api,
      'streams/run',
      streaming(`${FIRST}while "own" not in cancelled: time.sleep(0.01)`),
    )
    const { boot } = await eventually(async () => (await getJob(api, id)).partial_outputs)
    await api.post(`/jobs/${id}/cancel`)
    expect(await endOf(api, id)).toMatchObject({ status: 'cancelled', partial_outputs: { text: 'Hel' } })
    expect((await call(api, 'streams/run', { code: '' })).result.boot).toBe(boot)
  })
})

describe('files', () => {
  const SHARED = 'Path(os.environ["PIXIE_RUN_ARTEFACTS_DIR"])'
  const withFiles = async (code: string) =>
    endOf(api, await submit(api, 'files/run', { code: GOOD_FILES + code }))

  test.each(['"data:text/csv;base64,YSxi"', '"YSxi"', '"data:text/csv,a%2Cb"'])(
    'a file output of %s',
    async (data) => {
      const { result, output_files } = await withFiles(
        `out["report"] = {"filename": "../loads.csv", "data": ${data}}`,
      )
      expect(result).not.toHaveProperty('report')
      expect([output_files.report.filename, await download(output_files.report.uri)]).toEqual([
        'loads.csv',
        'a,b',
      ])
    },
  )

  test('artefacts are kept, but for links, dot files and partial ones, and fill the outputs of their names', async () => {
    const job = await withFiles(`
del out["report"], out["picture"]
(folder / "report").mkdir()
for name in ["report/loads.csv", "picture.png", ".hidden", "big.partial"]: (folder / name).write_text("abc")
(folder / "link").symlink_to(HERE / "main.py")`)
    expect(Object.keys(job.artifacts)).toEqual(['picture.png', 'report/loads.csv'])
    expect([job.result.picture, await download(job.output_files.report.uri)]).toEqual([
      'data:image/png;base64,YWJj',
      'abc',
    ])
  })

  test('of the shared folder, runs that overlap get only the files that they name', async () => {
    const write = (...names: string[]) =>
      names.map((name) => `(${SHARED} / "${name}").write_text("x")\n`).join('')
    const first = await submit(api, 'files/run', {
      code: `${GOOD_FILES}${write('first.txt', 'stray.txt')}print("written")\nwait_for("b")\nout["boot"] = "See first.txt."`,
    })
    await eventually(() => logOf(api, first))
    const second = await withFiles(`${write('second.png')}out["picture"] = str(${SHARED} / "second.png")`)
    await letGo('files', 'b')
    const jobs = [await endOf(api, first), second, await withFiles(write('alone.txt'))]
    expect(jobs.map(({ artifacts }) => Object.keys(artifacts))).toEqual([
      ['first.txt'],
      ['second.png'],
      ['alone.txt'],
    ])
  })

  test('what the file endpoint serves is fetched', async () => {
    const job = await withFiles(`
out["report"] = {"filename": "out.bin", "url": f"/files/{run_id}/my%20report.bin"}
out["picture"] = f"http://127.0.0.1:{sys.argv[2]}/files/{run_id}/plot.png"`)
    expect(await download(job.output_files.report.uri)).toBe('served my report.bin')
    expect(job.result.picture).toBe(`data:image/png;base64,${btoa('served plot.png')}`)
  })
})

test('autocomplete asks the tool, and takes both shapes of reply', async () => {
  const ask = (port: string, q: string) =>
    api.get(`/packages/plain/functions/run/suggestions/${port}`, { query: { q } })
  expect(await ask('city', 'Kö')).toEqual({ suggestions: [{ value: '0', label: 'Köln' }] })
  expect(await ask('town', 'A&')).toEqual({ suggestions: [{ value: '2', label: 'A&B' }] })
  expect((await refusalOf(ask('nowhere', ''))).message).toContain('/nowhere answered 404')
  expect((await refusalOf(ask('note', ''))).status).toBe(404)
})
