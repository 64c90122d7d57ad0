import { afterAll, beforeAll, expect, test } from 'bun:test'
import { call, deploy, pythonPackage } from './support/packages'
import { startTestServer, type TestServer } from './support/server'

let server: TestServer
beforeAll(async () => {
  server = await startTestServer()
})
afterAll(() => server.stop())

let packages = 0

/** What three jobs in a row give for `expression`, and whether they were forks of one parent. */
async function thrice(prelude: string, expression: string) {
  const name = `draws-${packages++}`
  const code = `import os, random, time\n${prelude}\nloaded = time.time_ns()\ndef draw():\n    return {"value": ${expression}, "loaded": str(loaded)}\n`
  const numpy = {
    manifest: { runtime: { kind: 'python', requirements: true } },
    files: { 'requirements.txt': 'numpy' },
  }
  await deploy(server.api, pythonPackage(name, code, prelude.includes('numpy') ? numpy : {}))
  const results = []
  for (const _ of [1, 2, 3]) {
    const { result, error } = await call(server.api, `${name}/draw`)
    expect(error).toBeNull()
    results.push(result)
  }
  return {
    values: results.map((one) => one?.value),
    forked: new Set(results.map((one) => one?.loaded)).size === 1,
  }
}

test.each([
  ['', 'random.random()', true],
  ['import uuid', 'str(uuid.uuid4())', true],
  ['import numpy.random', 'numpy.random.rand()', true],
  ['import numpy', 'numpy.random.default_rng().random()', true],
  ['rng = random.Random()', 'rng.random()', false],
  ['offset = random.random()', 'offset', false],
  ['import uuid; run = str(uuid.uuid4())', 'run', false],
  ['import numpy; rng = numpy.random.default_rng()', 'rng.random()', false],
  ['import numpy; noise = numpy.random.rand()', 'noise', false],
  ['import numpy; noise = numpy.random.default_rng().random()', 'noise', false],
])('unseeded numbers differ between jobs: %s | %s', async (prelude, expression, forked) => {
  const drawn = await thrice(prelude, expression)
  expect(new Set(drawn.values).size).toBe(3)
  expect(drawn.forked).toBe(forked)
})

// The first doubles of the Mersenne Twister under these seeds, as a plain interpreter prints them.
test.each([
  ['random.seed(42)', 'random.random()', 0.6394267984578837],
  ['', 'random.seed(42) or random.random()', 0.6394267984578837],
  ['import numpy; numpy.random.seed(0)', 'numpy.random.rand()', 0.5488135039273248],
])('seeded numbers repeat: %s | %s', async (prelude, expression, first) => {
  expect((await thrice(prelude, expression)).values).toEqual([first, first, first])
})

test.each([
  [
    'from concurrent.futures import *; pool = ThreadPoolExecutor(1); pool.submit(int)',
    'pool.submit(len, "ab").result(20)',
  ],
  ['source = open(__file__, "rb", buffering=0)', 'len(source.read().split()[1]) - 1'],
  ['open("/tmp/table", "w").write("ab")', 'len(open("/tmp/table").read())'],
])('what an import set up is there for each job: %s', async (prelude, expression) => {
  expect((await thrice(prelude, expression)).values).toEqual([2, 2, 2])
})

test('linear algebra works in a fork', async () => {
  const drawn = await thrice('import numpy; big = numpy.ones((300, 300)); big @ big', '(big @ big)[0, 0]')
  expect(drawn).toEqual({ values: [300, 300, 300], forked: true })
})
