import { expect, test } from 'bun:test'
import { join } from 'node:path'
import { temporaryFolder } from '../../../tests/support/folders'
import { service } from '../../../tests/support/services'
import { DEFAULT_LIMITS } from '../../model/limits'
import { keyIn } from './keys'
import { lintPackage } from './lint'

/** Each finding's place and first sentence, by check. */
async function findings(files) {
  const { checks } = await lintPackage(temporaryFolder(files), DEFAULT_LIMITS)
  const faults = checks.filter(({ status }) => status === 'warn' || status === 'fail')
  return Object.fromEntries(
    faults.map(({ name, message, details }) => [
      name,
      (details ?? message).split('\n').map((line) => line.split(/\. |\.$/)[0]),
    ]),
  )
}

const CODE = `"""import torch"""
import os, yaml as y
from scipy.linalg import (
    solve,
)
from . import six
print("loaded")

def f():
    import pandas  # print("no")
    print("working")
    print("to a file", file=open("x", "w"))

if __name__ == "__main__":
    print(f())
`

test('in a forked package, imports belong at the top and prints in functions', async () => {
  expect(
    await findings({
      'mecapy.yml': `version: "1"\npackage: { name: p, version: 1.0.0, author: A }\nruntime: { requirements: true }\nfunctions: { f: { handler: "m:f" } }`,
      'requirements.txt':
        '# pins\nPyYAML>=6\nscipy==1.11 ; python_version > "3"\npandas\nopenpyxl\ntorch\nsix\n-r more.txt\n',
      'm.py': Buffer.from(`\uFEFF${CODE.replaceAll('\n', '\r\n')}`, 'utf16le'),
    }),
  ).toEqual({
    metadata_complete: ['mecapy.yml: Add description and license', expect.stringContaining('README.md')],
    dependencies_used: [
      'requirements.txt: No file imports "torch"',
      'requirements.txt: No file imports "six"',
    ],
    imports_well_placed: ['m.py:10: Every job imports pandas again'],
    prints_reach_a_log: ['m.py:7: This print runs once, at import, and not for each job'],
  })
})

test('a script that each job runs may print at its top level', async () => {
  const found = await findings({
    'mecapy.yml': 'version: "1"\npackage: { name: p, version: 1.0.0 }\nfunctions: { f: { handler: "m:f" } }',
    'm.py': 'import runpy\nprint("loaded")\ndef f(): return runpy.run_path("steps.py")',
    'steps.py': 'print("working")',
  })
  expect(found.prints_reach_a_log).toEqual([expect.stringMatching(/^m.py:2: /)])
})

test('in a service it is the other way round', async () => {
  const found = await findings(service('s', '', { files: { 'm.py': CODE, 'README.md': 'S' } }))
  expect(found.metadata_complete).toEqual(['tool.json: Add description, version and category'])
  expect(found.imports_well_placed).toEqual([expect.stringMatching(/^m.py:3: scipy /)])
  expect(found.prints_reach_a_log.map((line) => line.split(': ')[0])).toEqual(['m.py:7', 'm.py:11'])
  expect(found.dependencies_used).toBeUndefined()
})

test('a key fails by its line, and is not shown', async () => {
  const key = `ghp_${'a1'.repeat(18)}`
  const files = {
    'package.json': JSON.stringify({ name: 'a', dependencies: { zod: '4', hono: '4', '@types/bun': '1' } }),
    'index.ts': `import { jsx } from 'hono/jsx'\nconst auth = '${key}'\n`,
    '.env.local': 'A=1',
  }
  const report = await lintPackage(temporaryFolder(files), DEFAULT_LIMITS)
  expect(report.overall).toBe('fail')
  expect(JSON.stringify(report)).not.toContain(key.slice(0, 8))
  expect(await findings(files)).toMatchObject({
    no_keys_in_files: [
      'index.ts:2: This looks like a GitHub token',
      expect.stringMatching(/^\.env\.local: /),
    ],
    dependencies_used: ['package.json: No file imports "zod"'],
  })
})

test.each([
  ['API_KEY = "9f8e7d6c5b4a"', true],
  ['  "password": "Tr0ub4dor&3",', true],
  ['db = "postgres://me:hunter22@db.example.com/x"', true],
  ['API_KEY = os.environ["API_KEY"]', false],
  ['token = "<your token>"', false],
  ['secret: "MATERIAL_KEY"', false],
  ['name = "sk-learn-compatible-regression-model"', false],
])('%s holds a key: %p', (line, holds) => {
  expect(keyIn(line) !== undefined).toBe(holds)
})

test('no example or template holds a key or an unused dependency', async () => {
  const root = join(import.meta.dir, '../../..')
  const manifests = [
    ...new Bun.Glob('{examples,templates}/*/{mecapy.yml,tool.json,package.json}').scanSync(root),
  ]
  expect(manifests.length).toBeGreaterThan(15)
  for (const manifest of manifests) {
    const { checks } = await lintPackage(join(root, manifest, '..'), DEFAULT_LIMITS)
    const faults = checks.filter(
      ({ name, status }) => /keys|dependencies/.test(name) && /warn|fail/.test(status),
    )
    expect([manifest, faults]).toEqual([manifest, []])
  }
})
