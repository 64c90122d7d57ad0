import type { JobResult } from '../../src/api/schemas/jobs'
import { LIMIT_SETTINGS, DEFAULT_LIMITS as LIMITS, type LimitName } from '../../src/model/limits'
import { logOf, submit } from '../../tests/support/packages'
import type { Answer, Doors } from './doors'
import { probePackage, type Samples } from './samples'

const MB = 1024 * 1024
const DEPLOY = '/packages/from-zip'
const execute = (name: string): string => `/packages/probe/functions/${name}/execute?wait=100`

/** The same input, by each door. */
export type Sends = Record<string, () => Promise<Answer>>

export interface Case {
  label: string
  /** What the answer must hold. */
  says: string
  isRefused: boolean
  /** It is not timed. */
  prepare(samples: Samples, doors: Doors): Promise<Sends> | Sends
}

type Prepare = Case['prepare']

const past = (label: string, limit: LimitName, prepare: Prepare): Case => ({
  label,
  says: LIMIT_SETTINGS[limit].variable,
  isRefused: true,
  prepare,
})
const within = (label: string, says: string, prepare: Prepare): Case => ({
  label,
  says,
  isRefused: false,
  prepare,
})

const zipSends = (doors: Doors, zip: string): Sends => ({
  declared: () => doors.form(DEPLOY, zip),
  chunked: () => doors.form(DEPLOY, zip, 'chunked'),
  'command, a zip': () => doors.command('deploy', zip),
})

const deploying =
  (make: (samples: Samples) => string): Prepare =>
  async (samples, doors) => {
    const folder = make(samples)
    const zip = await samples.zip(folder)
    return { ...zipSends(doors, zip), 'command, a folder': () => doors.command('deploy', folder) }
  }

const padding = (bytes: number): string =>
  `notes:\n${Array.from({ length: bytes / 20 }, (_, n) => `  k${String(n).padStart(9, '0')}: value\n`).join('')}`

const LAUGHS = Array.from(
  { length: 30 },
  (_, n) => `a${n}: &a${n} [${Array(9).fill(n ? `*a${n - 1}` : 'ha')}]\n`,
)

const nested = (open: string, inner: string, depth: number): string =>
  open.repeat(depth) + inner + ']'.repeat(depth)
const typed = (depth: number): Prepare =>
  deploying((samples) => samples.folder(probePackage({}, nested('list[', 'Integer', depth))))

const counting =
  (items: () => string): Prepare =>
  (samples, doors) => {
    const inputs = `{"items":${items()}}`
    const [body, file] = [
      samples.file('body.json', `{"payload":${inputs}}`),
      samples.file('inputs.json', inputs),
    ]
    return {
      declared: () => doors.json(execute('count'), body),
      chunked: () => doors.json(execute('count'), body, 'chunked'),
      command: () => doors.command('run', 'probe', 'count', '--input', file),
    }
  }

/** Ten bytes for each. */
const numbers = (count: number): Prepare => counting(() => `[${'1234.5678,'.repeat(count - 1)}1]`)

const uploading =
  (bytes: number): Prepare =>
  (samples, doors) => {
    const [path, file] = ['/packages/probe/functions/size/uploads', samples.zeros(bytes)]
    return {
      declared: () => doors.form(path, file),
      chunked: () => doors.form(path, file, 'chunked'),
      command: () => doors.command('run', 'probe', 'size', `file=@${file}`, '--json'),
    }
  }

const talking =
  (bytes: number): Prepare =>
  (_, doors) => {
    const whole = (text: string): Answer => {
      if (text.includes('first line') && text.includes('last line') && text.length < LIMITS.logBytes + 1000)
        return { isRefused: false, text }
      throw new Error(`A log of ${text.length} characters is too long, or lacks its start or its end.`)
    }
    async function api(): Promise<Answer> {
      const { job_id } = await doors.api.post<JobResult>(execute('talk'), { body: { payload: { x: bytes } } })
      return whole(await logOf(doors.api, job_id))
    }
    return {
      api,
      command: async () => whole((await doors.command('run', 'probe', 'talk', `x=${bytes}`)).text),
    }
  }

const chain =
  (count: number): Prepare =>
  (samples, doors) => {
    const node = (n: number): string =>
      `  n${n}: { function: probe/add, ${n ? `with: { x: n${n - 1}.x }` : 'constants: { x: 0 }'} }\n`
    const yaml = `workflow: long\nnodes:\n${Array.from({ length: count }, (_, n) => node(n)).join('')}`
    const file = samples.file('long.yml', yaml)
    return {
      api: () => doors.post('/workflow-files/import', { body: { yaml } }),
      command: () => doors.command('workflow', 'import', file),
    }
  }

/** Only a refusal ends the command, which would else wait for a million jobs. */
const sweeping =
  (rows: number): Prepare =>
  async (samples, doors) => {
    const table = samples.file('rows.csv', `x\n${Array.from({ length: rows }, (_, n) => `${n}\n`).join('')}`)
    const { table_id } = JSON.parse((await doors.form('/sweep-tables', table)).text)
    const range = `1..${rows}:${rows}`
    const start = (source: object): Promise<Answer> =>
      doors.post('/sweeps', { body: { target: { package: 'probe', function: 'add' }, ...source } })
    const command = (...source: string[]): Promise<Answer> =>
      doors.command('sweep', 'probe', 'add', ...source, '--out', `${table}.out.csv`)
    return {
      'a table': () => start({ table: { table_id } }),
      'a grid': () => start({ vary: [{ input: 'x', range }] }),
      ...(rows > LIMITS.sweepRows && {
        'command, a table': () => command('--table', table),
        'command, a grid': () => command('--vary', `x=${range}`),
      }),
    }
  }

const fullQueue: Prepare = async (_, doors) => {
  const jobs = Array(LIMITS.waitingJobs + CONCURRENCY).keys()
  const client = async (): Promise<void> => {
    for (const _ of jobs) await submit(doors.api, 'probe/block')
  }
  await Promise.all(Array.from({ length: 8 }, client))
  return {
    api: () => doors.post(execute('add'), { body: { payload: { x: 1 } } }),
    command: () => doors.command('run', 'probe', 'add', 'x=1'),
  }
}

export const CONCURRENCY = 4

export const CASES: Case[] = [
  past(
    'Package, 51 MB packed',
    'archiveBytes',
    deploying((make) => make.withNoise(51 * MB)),
  ),
  past(
    'Package, 450 MB packed',
    'archiveBytes',
    deploying((make) => make.withNoise(450 * MB)),
  ),
  within(
    'Package, 49 MB packed',
    'probe',
    deploying((make) => make.withNoise(49 * MB)),
  ),
  past(
    'Zip bomb, 1,000 MB unpacked',
    'unpackedBytes',
    deploying((make) => make.withZeros(1000 * MB)),
  ),
  {
    label: 'Zip bomb that states a false size',
    says: 'damaged',
    isRefused: true,
    prepare: async (make, doors) => zipSends(doors, await make.lyingZip(1000 * MB + 1)),
  },
  within(
    'Package, 499 MB unpacked',
    'probe',
    deploying((make) => make.withZeros(499 * MB)),
  ),
  past(
    'Package, 20,001 files',
    'packageFiles',
    deploying((make) => make.withFiles(20_001)),
  ),
  within(
    'Package, 20,000 files',
    'probe',
    deploying((make) => make.withFiles(20_000)),
  ),
  past(
    'Manifest, 1.1 MB',
    'manifestBytes',
    deploying((make) => make.withYaml(padding(1.1 * MB))),
  ),
  past(
    'Manifest, aliases that grow to 9³⁰',
    'manifestBytes',
    deploying((make) => make.withYaml(LAUGHS.join(''))),
  ),
  within(
    'Manifest, 0.99 MB',
    'probe',
    deploying((make) => make.withYaml(padding(0.99 * MB))),
  ),
  past(
    'Manifest, nested 400,000 deep',
    'nesting',
    deploying((make) => make.withYaml(`notes: ${nested('[', '', 400_000)}`)),
  ),
  past('Type, nested 100,000 deep', 'nesting', typed(100_000)),
  past('JSON, 33 MB', 'jsonBytes', numbers(3_460_000)),
  within('JSON, 31 MB', '3250000', numbers(3_250_000)),
  past(
    'Value, nested 10,000,000 deep',
    'nesting',
    counting(() => nested('[', '', 10_000_000)),
  ),
  within(
    'Value, nested 60 deep',
    '1',
    counting(() => nested('[', '', 60)),
  ),
  past('Upload, 2,050 MB', 'uploadBytes', uploading(2050 * MB)),
  within('Upload, 2,048 MB', String(2048 * MB), uploading(2048 * MB)),
  within('Log, 500 MB, which is cut', LIMIT_SETTINGS.logBytes.variable, talking(500 * MB)),
  within('Log, 9.9 MB', 'last line', talking(Math.round(9.9 * MB))),
  past('Workflow, 2,001 nodes', 'workflowNodes', chain(2001)),
  within('Workflow, 2,000 nodes', 'long', chain(2000)),
  past('Sweep, 1,000,001 rows', 'sweepRows', sweeping(1_000_001)),
  within('Sweep, 1,000,000 rows, accepted', '"total":1000000', sweeping(1_000_000)),
  past('100,000 jobs waiting', 'waitingJobs', fullQueue),
]
