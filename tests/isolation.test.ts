import { afterAll, beforeAll, describe, expect, test } from 'bun:test'
import { eventually } from './support/eventually'
import { call, deploy, endOf, getJob, logOf, printed, pythonPackage, submit } from './support/packages'
import { processesWith, uniqueSeconds } from './support/processes'
import { startTestServer, type TestServer } from './support/server'

const UNRULY = `
import ctypes, os, signal, subprocess, sys, threading, time
calls = []

def add(a: float, b: float):
    return a + b

def count():
    calls.append(1)
    return len(calls)

def chatty():
    print("to stdout: Prüfung 梁")
    print("to stderr", file=sys.stderr)
    os.write(1, b'{"result": 666}\\n\\xff\\n')
    ctypes.CDLL(None).puts(b"from C")
    return 1

def nul():
    print("a\\0b")
    return "a\\0b"

def leave():
    sys.exit(3)

def vanish():
    os._exit(7)

def segfault():
    ctypes.string_at(0)

def eat():
    held = []
    while True:
        held.append(b"x" * 10_000_000)
        time.sleep(0.002)

def spike():
    return len(b"x" * 150_000_000)

def feed_a_child():
    subprocess.run([sys.executable, "-c", "import time; held = b'x' * 300_000_000; time.sleep(60)"])

def litter(seconds: str):
    subprocess.Popen(["sleep", seconds])
    subprocess.run(["sh", "-c", 'sleep "$0" &', seconds], start_new_session=True)
    return 1

def hang(seconds: str):
    subprocess.Popen(["sleep", seconds], start_new_session=True)
    open("out/artifacts/partial.txt", "w").write("so far")
    print("hanging")
    time.sleep(600)

def slow():
    time.sleep(600)

def deaf():
    signal.signal(signal.SIGTERM, lambda *_: print("not listening"))
    print("deaf")
    while True:
        time.sleep(1)

def twins():
    child = os.fork()
    if child:
        os.waitpid(child, 0)
    return "parent" if child else "child"

def read_input():
    return sys.stdin.read()

def divide(a: float):
    return _inner(a)

def _inner(a):
    return 1 / a
`

const small = { resources: { cpu: 1, memory_mb: 128 } }
const limited = { eat: small, spike: small, feed_a_child: small, slow: { resources: { timeout: 1 } } }

const WAYS = [
  { way: 'a fork in the sandbox', sandbox: 'on', reuse: false, prelude: '' },
  { way: 'a fresh process', sandbox: 'on', reuse: false, prelude: 'import random; random.seed(1)' },
  { way: 'a reused process', sandbox: 'on', reuse: true, prelude: '' },
  { way: 'a fork with no sandbox', sandbox: 'off', reuse: false, prelude: '' },
]

describe.each(WAYS)('a job in $way', ({ sandbox, reuse, prelude }) => {
  let server: TestServer
  const run = (fn: string, payload?: object) => call(server.api, `unruly/${fn}`, payload)
  const expectNoHarm = async () => {
    const next = await run('add', { a: 2, b: 3 })
    expect(next.result).toEqual({ result: 5 })
    expect(await logOf(server.api, next.job_id)).toBe('')
  }

  beforeAll(async () => {
    server = await startTestServer({ env: { TOOLCRIB_SANDBOX: sandbox } })
    await deploy(
      server.api,
      pythonPackage('unruly', prelude + UNRULY, { each: { reuse }, functions: limited }),
    )
  })
  afterAll(() => server.stop())

  test(reuse ? 'shares state with the job before' : 'shares no state with the job before', async () => {
    const counts = [await run('count'), await run('count'), await run('count')].map(
      ({ result }) => result?.result,
    )
    expect(counts).toEqual(reuse ? [1, 2, 3] : [1, 1, 1])
  })

  test('has a record of whether it was sandboxed', async () => {
    const job = await getJob(server.api, (await run('count')).job_id)
    expect(job.sandboxed).toBe(sandbox === 'on')
    expect(job.interpreter).toMatch(/^Python 3\.\d+\.\d+$/)
    expect(job.memory_used_mb).toBeGreaterThan(1)
  })

  test('has whatever it prints as its log, never as its result', async () => {
    const { result, job_id } = await run('chatty')
    expect(result).toEqual({ result: 1 })
    expect(await logOf(server.api, job_id, 'stdout')).toBe(
      'to stdout: Prüfung 梁\n{"result": 666}\n\uFFFD\nfrom C\n',
    )
    expect(await logOf(server.api, job_id, 'stderr')).toBe('to stderr\n')
    await expectNoHarm()
  })

  test('keeps a NUL character', async () => {
    const { job_id } = await run('nul')
    expect((await getJob(server.api, job_id)).result).toEqual({ result: 'a\0b' })
    expect(await logOf(server.api, job_id)).toBe('a\0b\n')
  })

  test.each([
    ['leave', 'sys.exit(3)'],
    ['vanish', 'exited with code 7'],
    ['segfault', 'segmentation fault'],
    ['eat', 'memory limit of 128 MB'],
    ['spike', 'memory limit of 128 MB'],
    ['feed_a_child', 'memory limit of 128 MB'],
  ])('fails alone when it does %s', async (fn, reason) => {
    const { status, error, result } = await run(fn)
    expect({ status, result }).toEqual({ status: 'failed', result: null })
    expect(error).toContain(reason)
    await expectNoHarm()
  })

  test('has a traceback that starts in its own code', async () => {
    const { error, error_detail } = await run('divide', { a: 0 })
    expect(error).toMatch(/^ZeroDivisionError: (float )?division by zero$/)
    expect(error_detail?.traceback).toMatch(/^Traceback.*\n {2}File "main.py", line \d+, in divide\n/)
    expect(error_detail?.traceback).not.toContain('toolcrib')
  })

  test('leaves no process behind', async () => {
    const seconds = uniqueSeconds()
    expect((await run('litter', { seconds })).status).toBe('completed')
    await eventually(() => processesWith(seconds).length === 0)
    await expectNoHarm()
  })

  test('has one result when it forks, and an empty standard input', async () => {
    expect((await run('twins')).result).toEqual({ result: 'parent' })
    expect((await run('read_input')).result).toEqual({ result: '' })
  })

  test('stops with its descendants when cancelled, and keeps what it wrote', async () => {
    const seconds = uniqueSeconds()
    const id = await submit(server.api, 'unruly/hang', { seconds })
    await printed(server.api, id, 'hanging')
    expect(processesWith(seconds)).toHaveLength(1)
    expect(await server.api.post(`/jobs/${id}/cancel`)).toMatchObject({
      status: 'cancelled',
      artifacts: { 'partial.txt': { size: 6 } },
    })
    await eventually(() => processesWith(seconds).length === 0)
    expect(await server.api.get(`/jobs/${id}/result`)).toMatchObject({
      status: 'failed',
      error: 'The job was cancelled.',
    })
    await expectNoHarm()
  })

  test('times out', async () => {
    const { status, error, job_id } = await run('slow')
    expect({ status, error }).toEqual({
      status: 'failed',
      error: expect.stringContaining('timed out after 1 s'),
    })
    expect((await getJob(server.api, job_id)).status).toBe('timeout')
  })

  if (!reuse && !prelude) {
    test('is killed when it ignores SIGTERM', async () => {
      const id = await submit(server.api, 'unruly/deaf')
      await printed(server.api, id, 'deaf')
      await server.api.post(`/jobs/${id}/cancel`)
      expect((await endOf(server.api, id)).status).toBe('cancelled')
      expect(await logOf(server.api, id)).toContain('not listening')
    })
  }
})
