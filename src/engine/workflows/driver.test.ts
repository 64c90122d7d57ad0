import { expect, test } from 'bun:test'
import { temporaryFolder } from '../../../tests/support/folders'
import { step, steps, workflowFile } from '../../../tests/support/workflows'
import { openEngine } from '../engine'
import { readSettings } from '../settings'
import { Driver } from './driver'
import { History } from './history'
import { savedSource } from './runs'
import { importFile } from './workflow-files'

test('two processes that drive one run at once share its jobs, and only its owner ends it', async () => {
  const settings = readSettings({ TOOLCRIB_HOME: temporaryFolder() })
  const faults: string[] = []
  const open = () => openEngine(settings, 'command', (text) => faults.push(text))
  const [owner, rival] = [await open(), await open()]
  try {
    await owner.deployer.deploy(
      { kind: 'folder', path: temporaryFolder(steps()) },
      { owner: 'local', as: 'release' },
    )
    await importFile(
      owner,
      workflowFile('inner', { node: step('add', { x: 'inputs.x' }) }, { x: 'Integer' }),
      'local',
    )
    const nodes = {
      each: step('add', {}, { x: [1, 2, 3] }, { for_each: ['x'] }),
      first: step('add', {}, { x: 10 }),
      part: { workflow: 'inner', with: { x: 'first.x' } },
    }
    const { version } = await importFile(owner, workflowFile('shared', nodes), 'local')
    const run = await owner.runs.submit(savedSource(version), 'local', { inputs: {}, uploads: {} })
    const ending = await new Driver(
      { ...rival, nested: rival.runs },
      run,
      version.plan,
      new History(),
    ).drive()
    expect(await rival.store.runs.end(run.id, rival.store.presence.id, ending)).toBeNull()

    const ended = await owner.runs.wait(run.id, 60)
    expect(ended.nodeStates).toEqual(ending.nodeStates)
    expect(['each', 'part'].map((key) => ending.nodeStates.get(key).outputs)).toEqual([
      { x: [2, 3, 4] },
      { 'node.x': 12 },
    ])
    expect(await owner.store.childJobs.all(run.id)).toHaveLength(4)
    expect(await owner.store.runs.children(run.id)).toHaveLength(1)
    expect(faults).toEqual([])
  } finally {
    await Promise.all([owner.close(), rival.close()])
  }
})
