import { beforeAll, expect, test } from 'bun:test'
import { cliWith, kit } from './cli.test-support'
import { temporaryFolder } from './support/folders'

const NO_SUCH_ID = '00000000-0000-4000-8000-000000000000'

const cwd = temporaryFolder({
  'notes.txt': 'not a package',
  'comma.json': '{"count": 1,5}',
  'twice.yml': 'count: 1\ncount: 2\n',
  'twice.json': '{"count": 1,\n"count": 2}',
  'list.yml': '- 1\n',
  'my beam.py': '',
  'rods/mecapy.yml': '',
  'double.yml':
    'workflow: double\ninputs: { f: Force, a: Area }\nnodes: { s: { function: kit/stress, with: { force: inputs.f, area: inputs.a } } }',
})
const cli = cliWith({ home: temporaryFolder(), cwd })

beforeAll(async () => {
  await cli.json(['deploy', temporaryFolder(kit('kit'))])
  await cli.json(['workflow', 'import', 'double.yml'])
})

test.each([
  [[], 'Name one of the commands'],
  [['deplyo'], 'Did you mean deploy?'],
  [['list', '--nope'], "Unknown option '--nope'"],
  [['serve', '--port', '80a'], 'from 0 to 65535'],
  [['run'], "Missing required argument 'target'"],
  [['run', 'kit', 'stress', '--force', '10 kN'], 'An input is written name=value'],
  [['deploy'], 'Write . for the folder that you are in'],
  [['run', 'kti', 'echo'], 'kti'],
  [['run', 'kit@9.0.0', 'echo'], '9.0.0'],
  [['run', './nowhere'], 'There is no folder or zip file "./nowhere"'],
  [['run', 'kit'], 'Name one of them: stress, echo'],
  [['run', 'kit', 'stres'], 'Did you mean "stress"?'],
  [['run', 'kit', 'stress', 'force=10', 'kN'], '"kN" is not name=value'],
  [['run', 'kit', 'stress', 'forse=1'], 'Did you mean "force"?'],
  [['run', 'kit', 'shout', 'source=notes.txt'], 'Write source=@notes.txt'],
  [['run', 'kit', 'shout', 'source=@gone.txt'], 'gone.txt: no such file'],
  [['run', 'kit', 'shout', 'source=@list.yml'], 'txt'],
  [['run', 'kit', 'echo', '--input', 'gone.json'], 'gone.json: Cannot read the inputs: no such file'],
  [['run', 'kit', 'echo', '--input', 'comma.json'], 'comma.json: Line 1: This is not valid JSON'],
  [['run', 'kit', 'echo', '--input', 'twice.yml'], 'twice.yml: Line 2: "count" is already given on line 1'],
  [['run', 'kit', 'echo', '--input', 'twice.json'], 'twice.json: Line 2: The key "count" is given twice'],
  [['run', 'kit', 'echo', '--input', 'list.yml'], 'must map names to values'],
  [['run', 'kit', 'echo', '--out', 'notes.txt'], '--out cannot use "notes.txt"'],
  [['validate', 'notes.txt'], 'neither a folder nor a zip'],
  [['run', 'my beam.py'], "toolcrib import 'my beam.py'"],
  [['run', 'rods/stress'], 'a space before it: rods stress'],
  [['deploy', 'double.yml'], 'use "toolcrib workflow run"'],
  [['run', 'double'], '"double" is a workflow'],
  [['deploy', 'nowhere'], 'There is no folder or zip file "nowhere"'],
  [['new', 'two words'], 'cannot name a package'],
  [['new', 'notes.txt'], 'exists already'],
  [['new', 'fine', '--template', 'nope'], 'basic, files'],
  [['show', NO_SUCH_ID], 'No job or package has the id'],
  [['show', '..'], 'is not a name or an id'],
  [['logs', NO_SUCH_ID], NO_SUCH_ID],
  [['cancel', NO_SUCH_ID], NO_SUCH_ID],
  [['jobs', '--status', 'done'], 'completed'],
  [['remove', 'kit@1.0.0', '--yes'], 'toolcrib yank kit@1.0.0'],
])('%j exits 2 with a sentence and one JSON value', async (args, expected) => {
  const { code, stdout, stderr } = await cli.run([...args, '--json'])
  expect(stderr).toContain(expected)
  expect(stderr).not.toMatch(/\.ts:\d|unexpectedly/)
  expect(stderr).toContain(JSON.parse(stdout).detail.message)
  expect(code).toBe(2)
})

test('none of those calls started a job', async () => {
  expect((await cli.json(['jobs'])).total).toBe(0)
})

test('show takes the id of a workflow run or a sweep, as the history lists it', async () => {
  const run = await cli.json(['workflow', 'run', 'double', 'f=1 kN', 'a=10 mm2'])
  expect(await cli.json(['show', run.id])).toMatchObject({ id: run.id, status: 'completed' })
  const sweep = await cli.json(['sweep', 'double', 'f=1 kN', '--vary', 'a=1..2:2', '--out', 'rows.csv'])
  expect(await cli.json(['show', sweep.id])).toMatchObject({ id: sweep.id, status: 'completed' })
})

test('help and the version are JSON too when asked', async () => {
  expect((await cli.json(['run', '--help'])).help).toContain('--input <file>')
  expect((await cli.json(['--version'])).version).toMatch(/^\d+\.\d+\.\d+/)
})
