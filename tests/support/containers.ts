import { describe } from 'bun:test'
import { appendFileSync, existsSync, mkdirSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { eventually } from './eventually'
import { type Files, temporaryFolder } from './folders'
import { BUSYBOX, type Podman, podmanIn } from './podman'

const DEBIAN_TAR = join(import.meta.dir, '../../.cache/containers/debian-bookworm.tar')

/** Why no test of containers can run here, or null. */
export const NO_CONTAINERS = process.platform === 'linux' ? null : 'they need a podman of their own, on Linux'

/** A `describe` that is skipped when there is a reason, which its name then gives. */
export function describeUnless(reason: string | null, name: string, body: () => void) {
  describe.skipIf(reason !== null)(reason === null ? name : `${name} (skipped: ${reason})`, body)
}

/** A podman of the test's own, with a local stand-in for the public BusyBox image. */
export async function openPodman(): Promise<Podman> {
  const podman = podmanIn(temporaryFolder())
  if (!NO_CONTAINERS) await podman.importBusybox(BUSYBOX)
  return podman
}

/** Why podman cannot run a container here, or null. Asking touches no control group. */
export function whyEngineCannotRun(podman: Podman): Promise<string | null> {
  const flags = ['--rm', '--cgroups=disabled', '--network=none', '--pull=never']
  return podman.run('run', ...flags, BUSYBOX, 'true').then(
    () => null,
    (error) => NO_CONTAINERS ?? error.message.split('\n').at(-1),
  )
}

/** Stands in for the public Debian image. It needs root, and is made once. */
export async function importDebian(podman: Podman, name: string) {
  if (!existsSync(DEBIAN_TAR)) {
    const root = temporaryFolder()
    await Bun.$`/usr/sbin/debootstrap --variant=minbase bookworm ${root}`.quiet()
    const unneeded = [
      'dev',
      'usr/share/doc',
      'usr/share/info',
      'usr/share/locale',
      'usr/share/man',
      'var/cache/apt',
    ]
    const excluded = unneeded.map((path) => `--exclude=./${path}/*`)
    mkdirSync(dirname(DEBIAN_TAR), { recursive: true })
    await Bun.$`tar -C ${root} ${excluded} -cf ${DEBIAN_TAR}.part .`
    renameSync(`${DEBIAN_TAR}.part`, DEBIAN_TAR)
    rmSync(root, { recursive: true })
  }
  await podman.run('import', DEBIAN_TAR, name)
}

/** A real registry on loopback, which `podman` may reach without TLS. It asks for this login. */
export async function startRegistry(podman: Podman, login: { user: string; password: string }) {
  const hash = await Bun.password.hash(login.password, { algorithm: 'bcrypt', cost: 4 })
  const folder = temporaryFolder({ htpasswd: `${login.user}:${hash}\n` })
  const config = {
    version: 0.1,
    storage: { filesystem: { rootdirectory: join(folder, 'data') } },
    auth: { htpasswd: { realm: 'test', path: join(folder, 'htpasswd') } },
    http: { addr: '127.0.0.1:0' },
  }
  await Bun.write(join(folder, 'config.yml'), JSON.stringify(config))
  const log = join(folder, 'log')
  // It would take REGISTRY_AUTH_FILE and the like for its own settings.
  const child = Bun.spawn([Bun.which('docker-registry') as string, 'serve', join(folder, 'config.yml')], {
    env: {},
    stdio: ['ignore', 'ignore', Bun.file(log)],
  })
  const host = await eventually(
    async () => /listening on (127\.0\.0\.1:\d+)/.exec(await Bun.file(log).text())?.[1],
  )
  appendFileSync(
    podman.env.CONTAINERS_REGISTRIES_CONF as string,
    `[[registry]]\nlocation = "${host}"\ninsecure = true\n`,
  )
  return {
    host,
    async stop() {
      child.kill()
      await child.exited
    },
  }
}

interface ShellPackageOptions {
  version?: string
  /** Lines of the Dockerfile after its FROM. */
  steps?: string
  /** In place of a Dockerfile. */
  image?: string
  runtime?: object
  manifest?: object
  files?: Files
}

/** A package whose functions are shell commands: each a script, or manifest keys with the `script` among them. */
export function shellPackage(
  name: string,
  scripts: Record<string, string | Record<string, unknown>>,
  { version = '1.0.0', steps = '', image, runtime, manifest, files }: ShellPackageOptions = {},
): Files {
  const functions = Object.entries(scripts).map(([fn, given]) => {
    const { script, ...keys } = typeof given === 'string' ? { script: given } : given
    return [fn, { entrypoint: ['sh', '-ec', script], description: 'A test', ...keys }]
  })
  const source = image ? { kind: 'image', image } : { kind: 'dockerfile', dockerfile: 'Dockerfile' }
  const whole = {
    version: '1',
    package: { name, version },
    runtime: { ...source, ...runtime },
    functions: Object.fromEntries(functions),
    ...manifest,
  }
  return {
    'mecapy.yml': JSON.stringify(whole, null, 2),
    ...(!image && { Dockerfile: `FROM ${BUSYBOX}\n${steps}\n` }),
    ...files,
  }
}

/** A script that gives what a command prints as the output `text`. */
export const says = (command: string) => `printf '{"text": "%s"}' "$(${command})" > /workspace/out/data.json`
