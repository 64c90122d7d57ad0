import { spawn } from 'node:child_process'
import { constants } from 'node:os'

/** @type {NodeJS.Signals[]} */
const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']

/**
 * Lets Bun take the place of this process: it gets our signals, and we end as it ends.
 * @param {string} bun
 * @param {string[]} args
 * @returns {void}
 */
export function handOver(bun, args) {
  // Node 22.15 and later. No --no-orphans here: the parent is then the user's shell, which may leave.
  process.execve?.(bun, [bun, ...args], process.env)

  // The child stays in our process group, so that it can read the terminal and Ctrl+Z stops it. Ctrl+C
  // therefore reaches it directly and through us, which src/cli/interrupt.ts counts as one.
  const child = spawn(bun, ['--no-orphans', ...args], { stdio: 'inherit' })
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(signal))
  child.on('error', (error) => {
    console.error(`Toolcrib could not start ${bun} (${error.message}). Install Toolcrib again.`)
    process.exit(1)
  })
  child.on('exit', (code, signal) => {
    if (!signal) process.exit(code)
    process.exitCode = 128 + constants.signals[signal]
    process.removeAllListeners(signal)
    process.kill(process.pid, signal)
  })
}
