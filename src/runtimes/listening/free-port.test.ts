import { expect, test } from 'bun:test'
import { join } from 'node:path'
import { listenOnFreePort, takeFreePort } from './free-port'

/** Listeners that got these ports from the system, in turn. */
function offering(...ports: number[]) {
  const stopped: number[] = []
  const listen = () => {
    const port = ports.shift()
    return { port, stop: () => stopped.push(port) }
  }
  return { listen, stopped }
}

// No port has this number, so no other process has promised it.
const SPARE = 65_536 + process.pid

test('a server passes over a port that is promised, and holds no promise itself', () => {
  const { number, release } = takeFreePort()
  const { listen, stopped } = offering(number, SPARE)
  expect([listenOnFreePort(listen).port, stopped]).toEqual([SPARE, [number]])
  expect(listenOnFreePort(offering(SPARE).listen).port).toBe(SPARE)
  expect(() => listenOnFreePort(() => offering(number).listen())).toThrow('every free port is promised')
  release()
})

test.skipIf(process.platform !== 'linux')("another process's promise holds too (only on Linux)", async () => {
  const code = 'console.log(String(require(process.argv[1]).takeFreePort().number)); await Bun.sleep(600_000)'
  await using other = Bun.spawn([process.execPath, '-e', code, join(import.meta.dir, 'free-port.ts')])
  const port = Number(Buffer.from((await other.stdout.getReader().read()).value))
  expect(listenOnFreePort(offering(port, SPARE).listen).port).toBe(SPARE)
})
