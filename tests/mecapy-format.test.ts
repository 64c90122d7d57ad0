import { expect, test } from 'bun:test'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runCli } from './support/cli'
import { temporaryFolder } from './support/folders'

const manual = readFileSync(join(import.meta.dir, '../docs/packages.md'), 'utf8')
const blocks = (language) =>
  [...manual.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code)

const DOCUMENTED = {
  'mecapy.yml': blocks('yaml')[0],
  'shafts.py': blocks('python')[0],
  'tests/torsion.json': blocks('json')[0],
  'tests/more.json': blocks('json')[1],
}
const WRONG = { ...DOCUMENTED, 'shafts.py': DOCUMENTED['shafts.py'].replace('16 *', '32 *') }

async function cli(command, files) {
  const { code, stdout, stderr } = await runCli([command, temporaryFolder(files), '--json'])
  return { code, stderr, json: JSON.parse(stdout) }
}

const checkNamed = (report, wanted) => report.checks.find(({ name }) => name === wanted)

test('the package in the manual passes every check that the manual lists', async () => {
  const { code, json } = await cli('validate', DOCUMENTED)
  expect([code, json.overall]).toEqual([0, 'pass'])
  expect(checkNamed(json, 'test_cases_pass').message).toBe('3 of 3 test cases passed.')
  const listed = [
    ...manual
      .split('## The report')[1]
      .split('\n## ')[0]
      .matchAll(/^\| `(\w+)`/gm),
  ].map(([, name]) => name)
  expect(json.checks.map(({ name }) => name)).toEqual(listed.filter((name) => name !== 'entrypoints_found')) // for images only
})

test('a wrong answer is reported as the manual shows', async () => {
  const { code, json } = await cli('validate', WRONG)
  expect([code, json.overall]).toEqual([1, 'fail'])
  expect(checkNamed(json, 'test_cases_pass').details).toContain(blocks('text')[0].trim())
})

test('a wrong answer refuses a deploy only with fail_on_error', async () => {
  expect(await cli('deploy', WRONG)).toMatchObject({
    code: 1,
    json: { detail: { report: { overall: 'fail' } } },
  })
  const lenient = WRONG['mecapy.yml'].replace('fail_on_error: true', 'fail_on_error: false')
  expect(await cli('deploy', { ...WRONG, 'mecapy.yml': lenient })).toMatchObject({
    code: 0,
    json: { deployment_qualified: false },
  })
})

test('a broken manifest fails with its line', async () => {
  const { code, json } = await cli('validate', {
    ...DOCUMENTED,
    'mecapy.yml': DOCUMENTED['mecapy.yml'].replace('  version', '\tversion'),
  })
  expect(code).toBe(1)
  expect(checkNamed(json, 'manifest_parses').message).toStartWith('mecapy.yml:4: This is not valid YAML')
})

test('a package in the older form is tested with its file input and its bounds', async () => {
  const { code, json } = await cli('validate', {
    'mecapy.yml': `name: loads
functions:
  total:
    handler: loads:total
    inputs_schema:
      type: object
      required: [table]
      properties:
        table: { type: string, format: binary }
        factor: { type: number, minimum: 1, default: 1.5 }
`,
    'loads.py':
      'def total(table, factor=1.5):\n    return factor * sum(map(float, table.read_text().split()))\n',
    'tests/data/loads.txt': '10 20 30',
    'tests/loads.json': JSON.stringify({
      handler: 'loads:total',
      test_cases: [
        { name: 'sum', request: { table: 'data/loads.txt' }, expected: 90 },
        {
          name: 'bound',
          request: { table: 'data/loads.txt', factor: 0.5 },
          expected_exception: 'ValueError',
        },
      ],
    }),
  })
  expect([code, json.overall]).toEqual([0, 'warn'])
  expect(checkNamed(json, 'test_cases_pass')).toMatchObject({
    status: 'pass',
    message: '2 of 2 test cases passed.',
  })
})
