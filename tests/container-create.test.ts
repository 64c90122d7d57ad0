import { expect, test } from 'bun:test'
import { readdirSync } from 'node:fs'
import { DEFAULT_LIMITS } from '../src/model/limits'
import { file, tarOf } from '../src/runtimes/container/archive.test-support'
import { ContainerEngine } from '../src/runtimes/container/container-engine'
import { toArchive } from '../src/runtimes/container/image-archive'
import { EngineLauncher } from '../src/runtimes/container/in-engine'
import { TooLate } from '../src/runtimes/not-after'
import { Workspace } from '../src/runtimes/workspace/workspace'
import { describeUnless, NO_CONTAINERS } from './support/containers'
import { temporaryFolder } from './support/folders'
import { podmanIn } from './support/podman'

// Making a container works also where starting one does not, so this much is tried everywhere.
describeUnless(NO_CONTAINERS, 'a container that podman made', () => {
  const podman = podmanIn(temporaryFolder())
  const exports = Object.entries(podman.env).map(([name, value]) => `export ${name}='${value}'\n`)
  const program = `${temporaryFolder({ podman: `#!/bin/sh\n${exports.join('')}exec podman "$@"` })}/podman`
  const archiveOf = async () =>
    new Blob(await Array.fromAsync(toArchive(tarOf([file('app/solve')]), '/app', DEFAULT_LIMITS)))
  const launcher = new EngineLauncher({ scratch: temporaryFolder(), limits: DEFAULT_LIMITS }, { archiveOf })

  async function launch(secrets: Record<string, string>) {
    await Bun.$`chmod +x ${program}`
    const workspace = new Workspace(temporaryFolder(), { links: {}, keptTemporary: [] })
    const environment = {
      archive: 'a'.repeat(64),
      variables: { A: 'b\nc', TOKEN: 'old' },
      workingFolder: '/app',
      network: false,
    }
    const request = {
      environment,
      argv: ['./solve', '--rm'],
      resources: { cpu: 0.5, memoryMb: 300 },
      secrets,
      workspace,
    }
    return {
      workspace,
      ...(await launcher.launch(new ContainerEngine('podman', program, '', false), request)),
    }
  }

  test('has the limits, the mounts and no network, and is removed afterwards', async () => {
    const { name, dispose, workspace } = await launch({ TOKEN: ' "new" #1' })
    const [{ Config, HostConfig, Mounts, EffectiveCaps }] = JSON.parse(await podman.run('inspect', name))
    expect(HostConfig).toMatchObject({
      NetworkMode: 'none',
      ReadonlyRootfs: true,
      Init: true,
      Memory: 300 * 2 ** 20,
      MemorySwap: 300 * 2 ** 20,
      NanoCpus: 5e8,
    })
    expect(EffectiveCaps ?? []).toEqual([])
    expect(Config).toMatchObject({ Cmd: ['./solve', '--rm'], WorkingDir: '/app' })
    expect(Config.Env).toEqual(
      expect.arrayContaining(['A=b\nc', 'TOKEN= "new" #1', 'MECAPY_MEM_LIMIT_MB=300']),
    )
    expect(Mounts.map(({ Destination }) => Destination).sort()).toEqual([
      '/tmp',
      '/workspace/in',
      '/workspace/out',
      '/workspace/scratch',
    ])
    expect(Config.CreateCommand.join(' ')).not.toContain('"new"')
    expect(readdirSync(workspace.root).sort()).toEqual(['in', 'out', 'scratch'])
    await dispose()
    expect(await podman.run('ps', '--all', '--quiet')).toBe('')
  })

  test('is not started once its time has passed', async () => {
    const { start, dispose } = await launch({})
    await expect(start(Date.now() - 1).exited).rejects.toBeInstanceOf(TooLate)
    await dispose()
  })

  test("gets its image again when the engine's store was pruned", async () => {
    await podman.run('rmi', '--all')
    await (await launch({})).dispose()
    expect(await podman.run('images')).toContain('toolcrib-image')
  })

  test('is refused a secret of several lines, which would arrive cut short', async () => {
    await expect(launch({ KEY: 'a\nb' })).rejects.toThrow('The secret KEY has several lines')
  })
})
