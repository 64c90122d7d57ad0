import { expect, test } from 'bun:test'
import { eventually } from '../../tests/support/eventually'
import { temporaryFolder } from '../../tests/support/folders'
import { processesWith, uniqueSeconds } from '../../tests/support/processes'
import { killGroup } from './process-tree'
import { probeSandbox, sandboxCommand } from './sandbox'

const sandbox = await probeSandbox(true)

test.skipIf(!sandbox.available)(
  'a sandbox that is killed as it starts leaves nothing (needs bubblewrap)',
  async () => {
    const seconds = uniqueSeconds()
    const plan = { mounts: [], temporary: temporaryFolder(), workingFolder: '/', network: false }
    for (let round = 0; round < 100; round++) {
      // As the runner does, it ends when its input closes: just after its start, nothing else would reach it.
      const argv = sandboxCommand(sandbox.program, plan, ['sh', '-c', 'exec cat', seconds])
      const child = Bun.spawn(argv, { detached: true, stdio: ['ignore', 'ignore', 'ignore'] })
      for (const until = performance.now() + round / 25; performance.now() < until; );
      killGroup(child)
      await child.exited
    }
    await eventually(() => processesWith(seconds).length === 0, 20)
    expect(processesWith(seconds)).toEqual([])
  },
)
