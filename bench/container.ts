import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import type { JobResult } from '../src/api/schemas/jobs'
import { DEFAULT_LIMITS } from '../src/model/limits'
import { packFolder } from '../src/sources/pack'
import { writeFiles } from '../tests/support/folders'
import { podmanIn } from '../tests/support/podman'
import { postJson, request } from './support/http'
import { generateLoad, interleave } from './support/load'
import type { Outcome } from './support/table'
import { describeJobs, startToolcrib, temporaryHome } from './support/toolcrib'

const ROUNDS = 9
/** The least that the contract allows. */
const COMMAND = ['/bin/sh', '-c', 'echo {} > /workspace/out/data.json']
const MANIFEST = {
  version: '1',
  package: { name: 'idle', version: '1.0.0' },
  runtime: { kind: 'image', image: 'bench-busybox' },
  functions: { nothing: { entrypoint: COMMAND } },
}

/** Needs podman and a static BusyBox, which `npm test` installs. */
export async function container(): Promise<Outcome> {
  using home = temporaryHome()
  using work = temporaryHome()
  const podman = podmanIn(work.path)
  await podman.importBusybox(MANIFEST.runtime.image)
  writeFiles(work.path, { 'package/mecapy.yml': JSON.stringify(MANIFEST), 'out/data.json': '' })

  await using server = await startToolcrib(home.path, podman.env)
  const body = new FormData()
  body.set('file', await packFolder(join(work.path, 'package'), DEFAULT_LIMITS), 'package.zip')
  await request(`${server.url}/api/packages/from-zip`, { method: 'POST', body })
  await request(server.url)

  async function job(): Promise<void> {
    const url = `${server.url}/api/packages/idle/functions/nothing/execute?wait=30`
    const { status, error } = await postJson<JobResult>(url, {})
    if (status !== 'completed') throw new Error(`The job did not complete: ${error}`)
  }

  const unpacked = join(home.path, 'image-cache/unpacked')
  const root = join(unpacked, readdirSync(unpacked)[0] ?? '')
  const mounts = ['--ro-bind', root, '/', '--proc', '/proc', '--dev', '/dev']
  const argv = [
    'bwrap',
    '--unshare-all',
    ...mounts,
    '--bind',
    join(work.path, 'out'),
    '/workspace/out',
    ...COMMAND,
  ]
  async function bare(): Promise<void> {
    const code = await Bun.spawn(argv, { stdio: ['ignore', 'ignore', 'ignore'] }).exited
    if (code !== 0) throw new Error(`bubblewrap ended with ${code}.`)
  }

  const times = await interleave(
    { job, bare },
    ROUNDS,
    async (call) => (await generateLoad(call, 1, 0.5)).medianMs,
  )
  return {
    title: 'A container job that does nothing',
    rows: [
      { label: 'Bare bubblewrap', unit: 'ms', figures: times.bare },
      {
        label: 'Toolcrib, a call with ?wait',
        unit: 'ms',
        figures: times.job,
        baseline: times.bare,
        target: { relation: '≤', bound: 3 },
      },
    ],
    notes: [`Both run \`${COMMAND.at(-1)}\` on the same unpacked BusyBox.`, await describeJobs(server)],
  }
}
