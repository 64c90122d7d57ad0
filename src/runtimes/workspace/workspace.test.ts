import { expect, test } from 'bun:test'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../../tests/support/folders'
import type { Task } from '../runtime'
import { Workspace } from './workspace'

test("in/data.json holds each job's own inputs, when jobs follow one another without a reset", () => {
  const workspace = new Workspace(temporaryFolder(), { links: {}, keptTemporary: [] })
  for (const inputs of [{ d: 12.5 }, { d: 1 }, { d: 2 }, { d: 1250, n: 3 }]) {
    workspace.stage({ fn: { outputs: [] }, inputs } as unknown as Task)
    expect(readFileSync(join(workspace.root, 'in/data.json'), 'utf8')).toBe(JSON.stringify(inputs))
  }
  workspace.remove()
})
