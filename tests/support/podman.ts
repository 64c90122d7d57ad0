import { copyFileSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { type Files, writeFiles } from './folders'

export const BUSYBOX = 'docker.io/library/busybox:1.37'

export interface Podman {
  /** Makes Toolcrib use this podman. */
  env: Record<string, string>
  /** Gives the standard output, and throws on a failure. */
  run(...args: string[]): Promise<string>
  /** Makes an image of this machine's static BusyBox and these files. */
  importBusybox(name: string, files?: Files): Promise<void>
}

/** A podman with its own store, settings and logins in `folder`, to which Docker Hub is closed. */
export function podmanIn(folder: string): Podman {
  const at = (name: string) => join(folder, name)
  writeFiles(folder, {
    // vfs, and chroot below, work also where nothing may be mounted or put in a control group.
    'storage.conf': `[storage]\ndriver = "vfs"\ngraphroot = "${at('store')}"\nrunroot = "${at('run')}"\n`,
    'containers.conf': [
      `[engine]\ntmp_dir = "${at('tmp')}"\nevents_logger = "none"\nlock_type = "file"`,
      `[network]\nnetwork_config_dir = "${at('networks')}"\n`,
    ].join('\n'),
    'registries.conf': '[[registry]]\nlocation = "docker.io"\nblocked = true\n',
    'auth.json': '{}',
  })
  const env = {
    TOOLCRIB_CONTAINER_ENGINE: 'podman',
    CONTAINERS_STORAGE_CONF: at('storage.conf'),
    CONTAINERS_CONF: at('containers.conf'),
    CONTAINERS_REGISTRIES_CONF: at('registries.conf'),
    REGISTRY_AUTH_FILE: at('auth.json'),
    BUILDAH_ISOLATION: 'chroot',
  }

  async function run(...args: string[]) {
    const { exitCode, stdout, stderr } = await Bun.$`podman ${args}`
      .env({ ...process.env, ...env })
      .quiet()
      .nothrow()
    if (exitCode !== 0) throw new Error(`podman ${args[0]}: ${stderr.toString().trim()}`)
    return stdout.toString().trim()
  }

  async function importBusybox(name: string, files: Files = {}) {
    const root = at(`root-${crypto.randomUUID()}`)
    mkdirSync(join(root, 'bin'), { recursive: true })
    copyFileSync(Bun.which('busybox') as string, join(root, 'bin/busybox'))
    for await (const applet of Bun.$`busybox --list`.lines()) {
      if (applet && applet !== 'busybox') symlinkSync('busybox', join(root, 'bin', applet))
    }
    writeFiles(root, files)
    await Bun.$`tar -C ${root} -cf ${root}.tar .`
    await run('import', `${root}.tar`, name)
  }

  return { env, run, importBusybox }
}
