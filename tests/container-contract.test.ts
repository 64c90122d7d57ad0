import { afterAll, beforeAll, expect, test } from 'bun:test'
import { join } from 'node:path'
import type { Upload } from '../src/api/schemas/jobs'
import {
  describeUnless,
  NO_CONTAINERS,
  openPodman,
  says,
  shellPackage,
  whyEngineCannotRun,
} from './support/containers'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { call, deploy, endOf, getJob, logOf, printed, refusalOf, submit } from './support/packages'
import { processesWith, uniqueSeconds } from './support/processes'
import { startTestServer, type TestServer } from './support/server'

const OUT = '/workspace/out'
const DONE = `echo {} > ${OUT}/data.json`
const PRIVATE_FILE = join(temporaryFolder({ private: 'not for jobs' }), 'private')
const REPORT = { outputs: { report: 'File[txt]' } }
const sleeps = { stubborn: uniqueSeconds(), orphan: uniqueSeconds(), outliving: uniqueSeconds() }

const STEPS = `ENV GREETING="two words" PATH=/app/bin:/bin MECAPY_SCRATCH=/wrong
RUN mkdir -p /workspace/_runner /app/bin && echo own > /workspace/_runner/file && chmod 600 /workspace/_runner/file \\
 && printf '#!/bin/sh\\necho found' > /app/bin/tool && chmod 755 /app/bin/tool
WORKDIR /app/work
USER 1234
ENTRYPOINT ["false"]
CMD ["false"]`

const FUNCTIONS = {
  mirror: {
    script: `cp /workspace/in/data.json ${OUT}/data.json`,
    inputs: { d: { type: 'Length', unit: 'mm' }, note: { type: 'String', default: '' } },
    outputs: { d: { type: 'Length', unit: 'mm' } },
  },
  shout: {
    script: `cd /workspace; tr a-z A-Z < in/files/table.CSV > out/files/loud.txt; mkdir out/artifacts/plots
      echo plot > out/artifacts/plots/a.svg; cp out/files/list.json out/data.json`,
    inputs: { table: 'File[csv]' },
    outputs: { loud: 'File[txt]', extra: { type: 'File', required: false } },
  },
  by_schema: {
    script: `sed s/count/total/ /workspace/in/data.json > ${OUT}/data.json`,
    inputs_schema: {
      type: 'object',
      properties: { count: { type: 'number', minimum: 1 } },
      required: ['count'],
    },
    outputs_schema: { type: 'object', properties: { total: { type: 'integer' } }, required: ['total'] },
  },
  image: says('echo $GREETING, $PWD, $(tool), $(cat /workspace/_runner/file)'),
  limits: {
    script: says('echo $MECAPY_CPU_LIMIT $MECAPY_MEM_LIMIT_MB $MECAPY_SCRATCH $TOOLCRIB_HOME'),
    resources: { cpu: 1, memory_mb: 300 },
  },
  mess: `echo a > /tmp/left; echo a > $MECAPY_SCRATCH/left
    for path in /left /app/work/left /workspace/left /workspace/_runner/file; do (echo a > $path) || true; done; ${DONE}`,
  look: says(
    'echo $(find / -xdev -name left; find /tmp /workspace/scratch -mindepth 1; cat /workspace/_runner/file)',
  ),
  host: says(
    `ls ${PRIVATE_FILE} || tail -n +3 /proc/net/dev | grep -c -v -E ' (lo|sit0|tunl0|ip6tnl0):' || true`,
  ),
  talk: `echo out; echo err >&2; printf 'junk\\n{"step": 1, "total": 4, "message": "Meshing"}\\n{"step": 2' > ${OUT}/progress.jsonl
    echo begun > ${OUT}/artifacts/part; trap 'echo told > ${OUT}/artifacts/last; exit 0' TERM; echo ready; sleep 900 & wait`,
  own_signal: `kill -TERM $$; ${DONE}`,
  stubborn: { script: `trap '' TERM; sleep ${sleeps.stubborn} & wait`, resources: { timeout: 1 } },
  orphan: `setsid sleep ${sleeps.orphan} & ${DONE}`,
  outliving: `echo ready; sleep ${sleeps.outliving}; true`,
  greedy: {
    script: `awk 'BEGIN { s = "x"; for (i = 0; i < 28; i++) s = s s; system("sleep 900") }'`,
    resources: { cpu: 1, memory_mb: 64 },
  },
  secret: `echo "token $TOKEN"; ${says('printf %s "$TOKEN" | md5sum | cut -c1-32')}`,
  only_file: { script: `echo a > ${OUT}/files/report.txt`, ...REPORT },
  described: `echo '{"error": "Mesh too coarse", "type": "MeshError", "traceback": "at mesh.c:4"}' > ${OUT}/_error.json; exit 3`,
  undescribed: 'echo first >&2; echo no licence >&2; exit 7',
  crashed: 'kill -SEGV $$',
  silent: 'true',
  malformed: `echo '{"a": 1,' > ${OUT}/data.json`,
  no_object: `echo [1] > ${OUT}/data.json`,
  wrong_type: { script: `echo '{"d": "12"}' > ${OUT}/data.json`, outputs: { d: 'Length' } },
  no_file: { script: DONE, ...REPORT },
  wrong_extension: { script: `echo a > ${OUT}/files/report.pdf`, ...REPORT },
  linked_file: { script: `ln -s ${PRIVATE_FILE} ${OUT}/files/report.txt`, ...REPORT },
  linked_data: `ln -s ${PRIVATE_FILE} ${OUT}/data.json`,
  linked_artifact: `ln -s ${PRIVATE_FILE} ${OUT}/artifacts/a; ${DONE}`,
}

const podman = await openPodman()
const WAYS = [
  ['sandbox', NO_CONTAINERS],
  ['engine', await whyEngineCannotRun(podman)],
] as const

for (const [way, reason] of WAYS) {
  describeUnless(reason, `the contract in the ${way}`, () => {
    let server: TestServer
    const run = (fn: string, payload = {}, files?: object) =>
      call(server.api, `contract/${fn}`, payload, files)
    const textOf = async (fn: string) => (await run(fn)).result?.text
    const download = async (id: string, path: string) =>
      (await server.api.send('GET', `/jobs/${id}/files/${path}`)).text()

    function upload(filename: string) {
      const body = new FormData()
      body.set('var_name', 'table')
      body.set('file', new Blob(['ab']), filename)
      return server.api.post<Upload>('/packages/contract/functions/shout/uploads', { body })
    }

    beforeAll(async () => {
      server = await startTestServer({ env: { ...podman.env, TOOLCRIB_CONTAINER_JOBS: way } })
      await deploy(
        server.api,
        shellPackage('contract', FUNCTIONS, {
          steps: STEPS,
          manifest: { secrets: [{ key: 'TOKEN', required: false }] },
        }),
      )
    })
    afterAll(() => server?.stop())

    test("inputs arrive in their ports' units, and the record names the image", async () => {
      const note = `"é" $HOME \\ \n`
      const { result, job_id } = await run('mirror', { d: '0.5 in', note })
      expect(result).toEqual({ d: 12.7, note })
      const { interpreter, sandboxed } = await getJob(server.api, job_id)
      expect(interpreter).toMatch(
        way === 'engine' ? /^Image sha256:\w{64}, run by podman/ : /^Image sha256:\w{64}$/,
      )
      expect(sandboxed).toBe(true)
    })

    test('files go in and come out, and list.json names those that are wanted', async () => {
      const { result, job_id } = await run('shout', {}, { table: (await upload('a.CSV')).upload_id })
      expect(result).toMatchObject({ required: ['loud'], optional: ['extra'] })
      const { output_files } = await getJob(server.api, job_id)
      expect(await (await fetch(server.url + output_files.loud.uri)).text()).toBe('AB')
      expect(await download(job_id, 'artifacts/plots/a.svg')).toBe('plot\n')
      expect((await refusalOf(upload('a.xlsx'))).message).toContain('csv')
      expect((await refusalOf(run('shout'))).message).toContain('table')
    })

    test('schemas hold inputs and outputs as ports do', async () => {
      expect((await run('by_schema', { count: 3 })).result).toEqual({ total: 3 })
      expect((await refusalOf(run('by_schema', { count: 0 }))).message).toContain('count')
      expect((await run('by_schema', { count: 1.5 })).error).toContain('total')
    })

    test("ENV, WORKDIR and the image's files in /workspace hold; ENTRYPOINT, CMD and USER do not", async () => {
      expect(await textOf('image')).toBe('two words, /app/work, found, own')
      expect(await textOf('limits')).toBe('1 300 /workspace/scratch')
    })

    test('a job can write to /tmp and scratch/, and leaves nothing for the next', async () => {
      expect((await run('mess')).status).toBe('completed')
      expect(await textOf('look')).toBe('own')
    })

    test("a job sees neither the host's files nor its network", async () => {
      expect(await textOf('host')).toBe('0')
    })

    test('a secret reaches the job, and is masked in its log', async () => {
      const value = ` s3cret #"it's" $x=\\`
      await server.api.json('PUT', '/packages/contract/secrets/TOKEN', { body: { value } })
      const { result, job_id } = await run('secret')
      expect(result?.text).toBe(Bun.MD5.hash(value, 'hex'))
      expect(await logOf(server.api, job_id)).toMatch(/^token (?!.*s3cret)/)
    })

    test('the log and the progress are live, and a cancel keeps what was written', async () => {
      const id = await submit(server.api, 'contract/talk')
      await printed(server.api, id, 'ready')
      const progress = await eventually(async () => (await getJob(server.api, id)).progress)
      expect(progress).toEqual({ step: 1, total: 4, message: 'Meshing' })
      expect(await logOf(server.api, id, 'stdout')).toBe('out\nready\n')
      await server.api.post(`/jobs/${id}/cancel`)
      const { status, artifacts } = await endOf(server.api, id)
      expect([status, Object.keys(artifacts)]).toEqual(['cancelled', ['last', 'part']])
      expect(await logOf(server.api, id, 'stderr')).toStartWith('err\n')
    })

    test('the entrypoint is not the first process, so SIGTERM ends it without a handler', async () => {
      expect((await run('own_signal')).error).toContain('SIGTERM')
    })

    test('a process that ignores SIGTERM is killed, and none outlasts its job', async () => {
      const { status, error } = await endOf(server.api, await submit(server.api, 'contract/stubborn'))
      expect([status, error]).toEqual(['timeout', expect.stringContaining('timed out after 1 s')])
      expect((await run('orphan')).status).toBe('completed')
      await eventually(() => [sleeps.stubborn, sleeps.orphan].flatMap(processesWith).length === 0)
    })

    test('a function whose outputs are all files needs no data.json', async () => {
      expect(Object.keys((await run('only_file')).output_files ?? {})).toEqual(['report'])
    })

    test.each([
      ['greedy', 'MemoryLimit', 'memory limit of 64 MB'],
      ['described', 'MeshError', 'Mesh too coarse'],
      ['undescribed', 'Crash', 'exited with code 7: no licence'],
      ['crashed', 'Crash', 'SIGSEGV'],
      ['silent', 'BadOutput', 'wrote no /workspace/out/data.json'],
      ['malformed', 'BadOutput', 'out/data.json cannot be read'],
      ['no_object', 'BadOutput', 'must hold a JSON object'],
      ['wrong_type', 'BadOutput', '"12"'],
      ['no_file', 'BadOutput', 'out/files/report.txt'],
      ['wrong_extension', 'BadOutput', '"report.pdf"'],
      ['linked_file', 'BadOutput', 'out/files/report.txt is a link'],
      ['linked_data', 'BadOutput', 'out/data.json is a link'],
    ])('%s fails as %s, with "%s"', async (fn, type, words) => {
      const { status, error_detail } = await run(fn)
      expect([status, error_detail]).toMatchObject([
        'failed',
        { type, error: expect.stringContaining(words) },
      ])
    })

    test('a link among the artifacts is named in the log, and not read', async () => {
      const { job_id } = await run('linked_artifact')
      expect((await getJob(server.api, job_id)).artifacts).toEqual({})
      expect(await logOf(server.api, job_id)).toContain('out/artifacts/a was not kept')
    })

    test("a job ends with the server's death", async () => {
      await printed(server.api, await submit(server.api, 'contract/outliving'), 'ready')
      expect(processesWith(sleeps.outliving)).not.toEqual([])
      await server.kill()
      await eventually(() => processesWith(sleeps.outliving).length === 0)
    })
  })
}
