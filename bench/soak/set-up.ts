import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { ApiClient } from '../../src/client/api-client'
import type { Files } from '../../tests/support/folders'
import { deploy } from '../../tests/support/packages'
import type { Podman } from '../../tests/support/podman'
import { CHAIN } from './mix'

const IMAGE = 'soak-busybox'

function filesOf(...paths: string[]): Files {
  const read = (path: string): string => readFileSync(join(import.meta.dir, path), 'utf8')
  return Object.fromEntries(paths.map((path) => [path.split('/').at(-1), read(path)]))
}

/** Each number gives other code, and so new warm processes. */
export async function deployVersion(api: ApiClient, number: number): Promise<void> {
  const files = filesOf('package/mecapy.yml', 'package/soak_jobs.py')
  await deploy(api, { ...files, 'mecapy.yml': String(files['mecapy.yml']).replace('1.0.0', `1.0.${number}`) })
}

export async function deployAll(api: ApiClient): Promise<void> {
  await deployVersion(api, 0)
  await deploy(
    api,
    filesOf('../tool/tool.json', '../tool/main.py', '../tool/pyproject.toml', '../package/bolt.py'),
  )
  await api.post('/workflow-files/import', { body: { yaml: JSON.stringify(CHAIN) } })
}

export async function deployContainer(api: ApiClient, podman: Podman): Promise<void> {
  await podman.importBusybox(IMAGE)
  const x = { x: { type: 'Integer' } }
  const entrypoint = ['/bin/cp', '/workspace/in/data.json', '/workspace/out/data.json']
  const manifest = {
    version: '1',
    package: { name: 'soak-image', version: '1.0.0' },
    runtime: { kind: 'image', image: IMAGE },
    functions: { echoes: { entrypoint, inputs: x, outputs: x } },
  }
  await deploy(api, { 'mecapy.yml': JSON.stringify(manifest) })
}
