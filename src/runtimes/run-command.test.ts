import { expect, test } from 'bun:test'
import { eventually } from '../../tests/support/eventually'
import { ProcessTable } from './process-tree'
import { runCommand } from './run-command'

const isGone = (pid) => new ProcessTable().residentBytes(pid, Infinity) === 0

test('a command that runs out of time ends with what it started', async () => {
  const { ok, stdout, stderr } = await runCommand(['sh', '-c', 'sleep 600 & echo $!; wait'], { seconds: 1 })
  expect([ok, stderr.trim()]).toEqual([false, 'It was killed; its time limit was 1 s.'])
  await eventually(() => isGone(Number(stdout)))
})

test('a process that a command leaves behind is not waited for', async () => {
  const { ok, stdout } = await runCommand(['sh', '-c', 'sleep 600 & echo $!'], { seconds: 600 })
  expect([ok, stdout]).toEqual([true, expect.stringMatching(/^\d+\n$/)])
  process.kill(Number(stdout))
})
