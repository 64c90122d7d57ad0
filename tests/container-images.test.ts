import { afterAll, beforeAll, expect, test } from 'bun:test'
import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { ImageList, Pruning } from '../src/api/schemas/images'
import type { Report } from '../src/model/report'
import { runCli } from './support/cli'
import {
  describeUnless,
  NO_CONTAINERS,
  openPodman,
  says,
  shellPackage,
  startRegistry,
} from './support/containers'
import { type Files, temporaryFolder } from './support/folders'
import { call, deploy, getJob, refusalOf, zipForm } from './support/packages'
import { BUSYBOX } from './support/podman'
import { startTestServer, type TestServer } from './support/server'
import { ON_POSTGRES } from './support/test-database'

const podman = await openPodman()
const LOGIN = { user: 'solver', password: 'not-a-real-password' }
const READ = { read: says('cat /mark') }

describeUnless(NO_CONTAINERS, 'images', () => {
  let server: TestServer
  let registry: Awaited<ReturnType<typeof startRegistry>>
  const markOf = async (name: string) => (await call(server.api, `${name}/read`)).result?.text
  const marked = (name: string, mark: string, version?: string) =>
    shellPackage(name, READ, { steps: `RUN echo ${mark} > /mark`, version })
  const prune = async () =>
    (await server.api.post<Pruning>('/images/prune')).removed.map(({ archive }) => archive)
  const failureOf = async (files: Files) =>
    (await refusalOf(deploy(server.api, files))).detail.report?.checks.find(({ status }) => status === 'fail')

  async function archiveOf(name: string) {
    const { images } = await server.api.get<ImageList>('/images')
    return images.find(({ versions }) => versions.some((use) => use.package === name))?.archive as string
  }

  async function logOf(files: Files, path = '/packages/from-zip') {
    let log = ''
    await server.api.post(path, { body: await zipForm(files), onLog: (text) => (log += text) })
    return log
  }

  /** Gives the digest that the registry has for it, and leaves podman without a copy. */
  async function push(name: string, mark: string) {
    const digestFile = join(temporaryFolder(), 'digest')
    await podman.importBusybox(name, { mark })
    await podman.run('push', `--creds=${LOGIN.user}:${LOGIN.password}`, `--digestfile=${digestFile}`, name)
    await podman.run('rmi', name)
    return Bun.file(digestFile).text()
  }

  beforeAll(async () => {
    registry = await startRegistry(podman, LOGIN)
    server = await startTestServer({ env: podman.env })
  })
  afterAll(() => Promise.all([server?.stop(), registry?.stop()]))

  test('a build shows its log, and runs once for each content', async () => {
    const files = (version: string, mark: string) =>
      shellPackage('built', READ, {
        version,
        steps: 'COPY mark /',
        runtime: { context: 'app' },
        files: { 'app/mark': mark },
      })
    expect(await logOf(files('1.0.0', 'one'), '/packages/validate')).toContain('COPY mark /')
    expect(await logOf(files('1.1.0', 'one'))).toBe('')
    expect(await logOf(files('1.2.0', 'two'))).toContain('COPY mark /')
    expect([await markOf('built@1.1.0'), await markOf('built')]).toEqual(['one', 'two'])
  })

  test('a failing build gives its last lines, and the old version serves on', async () => {
    await deploy(server.api, marked('kept', 'old'))
    const steps = 'RUN seq 1000 1100 && echo solver.c:$((6*7)): error && exit 3'
    const failure = await failureOf(shellPackage('kept', READ, { version: '2.0.0', steps }))
    expect(failure?.message).toMatch(/^The image did not build: .*exit status 3/)
    expect(failure?.details).toContain('solver.c:42: error')
    expect(failure?.details).not.toContain('1001')
    expect(await markOf('kept')).toBe('old')
  })

  test('a Dockerfile from Windows builds as a clean one', async () => {
    const Dockerfile = Buffer.from(`\uFEFFFROM ${BUSYBOX}\r\nRUN echo é \\\r\n > /mark\r\n`, 'utf16le')
    await deploy(server.api, { ...shellPackage('windows', READ), Dockerfile })
    expect(await markOf('windows')).toBe('é')
  })

  test('a missing entrypoint fails the deploy, with its line', async () => {
    const failure = await failureOf(shellPackage('lost', { solve: { entrypoint: ['/app/solve'] } }))
    expect(failure).toMatchObject({
      name: 'entrypoints_found',
      message: expect.stringMatching(/^mecapy.yml:\d+: solve: The image has no file \/app\/solve/),
    })
  })

  test('a wrong known answer refuses the deploy', async () => {
    const files = {
      'cases.json': JSON.stringify([{ name: 'mark', inputs: {}, expected: { text: 'right' } }]),
    }
    const quality = { validation_testcases: { on_deployment: true, fail_on_error: true } }
    const gated = shellPackage(
      'gated',
      { read: { script: says('echo wrong'), testcases: 'cases.json' } },
      { files, manifest: { quality } },
    )
    expect((await failureOf(gated))?.name).toBe('test_cases_pass')
  })

  test("a pull uses the engine's login, and a moved tag changes only later versions", async () => {
    const image = `${registry.host}/team/solver:latest`
    const pulled = (version: string, reference = image) =>
      shellPackage('pulled', READ, { image: reference, version })
    const first = await push(image, 'first')
    expect((await failureOf(pulled('1.0.0')))?.details).toContain('"podman login"')

    await podman.run('login', '-u', LOGIN.user, '-p', LOGIN.password, registry.host)
    await deploy(server.api, pulled('1.0.0'))
    await push(image, 'second')
    await deploy(server.api, pulled('2.0.0'))
    await deploy(server.api, pulled('3.0.0', `${image}@${first}`))
    expect(
      await Promise.all(['1.0.0', '2.0.0', '3.0.0'].map((version) => markOf(`pulled@${version}`))),
    ).toEqual(['first', 'second', 'first'])
    const { job_id } = await call(server.api, 'pulled@1.0.0/read')
    expect((await getJob(server.api, job_id)).interpreter).toBe(`Image ${image}@${first}`)

    const unknown = `${registry.host}/team/solver:9`
    expect((await failureOf(pulled('4.0.0', unknown)))?.message).toMatch(
      /solver:9 could not be pulled: .*manifest unknown/,
    )
  })

  test('an image that only this machine has is used as it is now', async () => {
    for (const [version, mark] of [
      ['1.0.0', 'before'],
      ['2.0.0', 'after'],
    ] as const) {
      await podman.importBusybox('my-solver', { mark })
      expect(await logOf(shellPackage('local', READ, { image: 'my-solver', version }))).not.toContain('pull')
      expect(await markOf('local')).toBe(mark)
    }
  })

  test("with network: true a job reaches the host's network, and without it does not", async () => {
    const fetches = { read: says(`wget -q -O - ${server.url}/api/health | grep -o healthy || echo closed`) }
    await deploy(server.api, shellPackage('open', fetches, { runtime: { network: true } }))
    await deploy(server.api, shellPackage('shut', fetches))
    expect([await markOf('open'), await markOf('shut')]).toEqual(['healthy', 'closed'])
  })

  // On PostgreSQL an image is spared for a day, as another machine may be checking it.
  const prunedAtOnce = test.skipIf(ON_POSTGRES)

  prunedAtOnce('pruning removes what no version uses, but not what is being checked', async () => {
    await prune()
    await deploy(server.api, marked('doomed', 'doomed'))
    const doomed = await archiveOf('doomed')
    expect(await prune()).toEqual([])
    expect(await podman.run('images')).toContain(doomed)
    await server.api.json('DELETE', '/packages/doomed')

    // Its test case waits until this test lets it go on.
    const asked = Promise.withResolvers<void>()
    const answered = Promise.withResolvers<Response>()
    await using gate = Bun.serve({
      hostname: '127.0.0.1',
      port: 0,
      idleTimeout: 0,
      fetch() {
        asked.resolve()
        return answered.promise
      },
    })
    const waits = { script: `wget -q -O /workspace/out/data.json ${gate.url}`, testcases: 'cases.json' }
    const files = { 'cases.json': JSON.stringify([{ name: 'waits', inputs: {}, expected: { a: 1 } }]) }
    const manifest = { quality: { validation_testcases: { on_deployment: true } } }
    const steps = 'RUN echo checked > /mark'
    const deploying = deploy(
      server.api,
      shellPackage('checked', { ...READ, waits }, { steps, files, manifest, runtime: { network: true } }),
    )
    await asked.promise
    const { stdout } = await runCli(['images', 'prune', '--json'], { home: server.home })
    answered.resolve(Response.json({ a: 1 }))

    expect(JSON.parse(stdout).removed).toMatchObject([{ archive: doomed }])
    expect(existsSync(join(server.home, 'image-cache/unpacked', doomed))).toBe(false)
    expect(await podman.run('images')).not.toContain(doomed)
    expect((await deploying).deployment_qualified).toBe(true)
    expect(await markOf('checked')).toBe('checked')
    expect((await runCli(['images'], { home: server.home })).stdout).toMatch(/ MB +checked@1\.0\.0/)
  })

  prunedAtOnce('the image of a folder that was only run goes once its package is removed', async () => {
    const cli = (...args: string[]) => runCli(args, { home: server.home })
    await cli('run', temporaryFolder(marked('tried', 'tried')))
    const tried = await archiveOf('tried')
    expect(await prune()).toEqual([])
    expect((await cli('remove', 'tried')).stderr).toContain('tried with 0 versions and 1 job')
    await cli('remove', 'tried', '--yes')
    expect(await prune()).toEqual([tried])
  })

  test('a version keeps its image without the engine and the caches, and never gets another', async () => {
    const steps = 'RUN cat /proc/sys/kernel/random/uuid > /mark'
    await deploy(server.api, shellPackage('lasting', READ, { steps }))
    const [mark, archive] = [await markOf('lasting'), await archiveOf('lasting')]
    const dropCache = () => rmSync(join(server.home, 'image-cache'), { recursive: true })
    await podman.run('rmi', '--all', '--force')
    dropCache()
    expect(await markOf('lasting')).toBe(mark)
    expect((await server.api.post<Report>('/packages/lasting/validate')).overall).toBeOneOf(['pass', 'warn'])

    dropCache()
    const [stored] = new Bun.Glob(`**/${archive.slice(0, 2)}/${archive}`).scanSync({
      cwd: server.home,
      absolute: true,
    })
    writeFileSync(stored, 'spoilt')
    for (const reason of ['was damaged', 'is not in the store']) {
      expect((await call(server.api, 'lasting/read')).error).toMatch(
        new RegExp(`cannot be had again: its archive ${archive} ${reason}`),
      )
    }
  })
})
