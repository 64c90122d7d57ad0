import { join } from 'node:path'
import type { JobResult } from '../../src/api/schemas/jobs'
import type { RunView } from '../../src/api/schemas/workflows'
import { postJson } from './http'
import type { Call } from './load'
import type { Server } from './server'

/** The package whose one function adds 1. */
export const STEP_FOLDER = join(import.meta.dir, '../step-package')

const STEP = 'bench-step/increment'
const CLIENTS = 16

function expectEqual(got: unknown, expected: unknown): void {
  if (!Bun.deepEquals(got, expected))
    throw new Error(`Expected ${Bun.inspect(expected)}, but got ${Bun.inspect(got)}.`)
}

/** A call that starts from a new number each time, so no cache can answer it, and checks where it ends. */
export function checkedChain(steps: number, ask: (x: number) => Promise<unknown>): Call {
  let next = 0
  return async () => {
    const x = next++
    expectEqual(await ask(x), x + steps)
  }
}

/** Saves a workflow, and gives the way to run it for the output `x` of its node `last`. */
async function saved(
  { url }: Server,
  file: { workflow: string; inputs: object; nodes: object },
): Promise<(inputs: object) => Promise<unknown>> {
  await postJson(`${url}/api/workflow-files/import`, { yaml: JSON.stringify(file, null, 1) })
  return async (inputs) => {
    const run = await postJson<RunView>(`${url}/api/workflows/${file.workflow}/runs?wait=100`, { inputs })
    return run.terminal_outputs.last?.x ?? run.error_message
  }
}

/** The first step is fed by a constant, where an input node would take a chain of 2,000 past the limit. */
export async function toolcribChain(
  server: Server,
  steps: number,
  from: 'input' | 'constant',
): Promise<Call> {
  const key = (index: number): string => (index === steps - 1 ? 'last' : `step-${index}`)
  const first = from === 'input' ? { with: { x: 'inputs.x' } } : { constants: { x: 0 } }
  const nodes = Array.from({ length: steps }, (_, index) => [
    key(index),
    { function: STEP, ...(index === 0 ? first : { with: { x: `${key(index - 1)}.x` } }) },
  ])
  const inputs = from === 'input' ? { x: 'Integer' } : {}
  const run = await saved(server, { workflow: `chain-${steps}`, inputs, nodes: Object.fromEntries(nodes) })
  return from === 'input'
    ? checkedChain(steps, (x) => run({ x }))
    : async () => expectEqual(await run({}), steps)
}

export async function toolcribForEach(server: Server, count: number): Promise<Call> {
  const nodes = { last: { function: STEP, for_each: ['x'], with: { x: 'inputs.xs' } } }
  const run = await saved(server, { workflow: 'each', inputs: { xs: 'list[Integer]' }, nodes })
  const xs = Array.from({ length: count }, (_, index) => index)
  return async () =>
    expectEqual(
      await run({ xs }),
      xs.map((x) => x + 1),
    )
}

/** By default from enough clients to keep every slot busy. */
export function plainJobs({ url }: Server, count: number, clients = CLIENTS): Call {
  const execute = `${url}/api/packages/${STEP.replace('/', '/functions/')}/execute?wait=100`
  const one = checkedChain(1, async (x) => (await postJson<JobResult>(execute, { payload: { x } })).result?.x)
  return async () => {
    let left = count
    async function client(): Promise<void> {
      while (left-- > 0) await one()
    }
    await Promise.all(Array.from({ length: clients }, client))
  }
}
