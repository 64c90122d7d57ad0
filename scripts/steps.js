import { spawn, spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

/**
 * Runs a command in the project's folder, and tells whether it succeeded.
 * @param {string[]} argv
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean}
 */
export function run([command = '', ...args], options = {}) {
  const { status, signal, error } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options })
  if (options.stdio !== 'ignore' && (error || signal)) {
    console.error(
      error ? `Could not start ${command}: ${error.message}` : `${command} was ended by ${signal}.`,
    )
  }
  return status === 0
}

/**
 * Runs a command in the project's folder, and gives what it printed once it has ended.
 * @param {string[]} argv
 * @returns {Promise<{ ok: boolean, output: string }>}
 */
export function runQuietly([command = '', ...args]) {
  return new Promise((resolve) => {
    const child = spawn(command, args, { cwd: ROOT, stdio: ['ignore', 'pipe', 'pipe'] })
    let output = ''
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => (output += text))
    }
    child.on('error', ({ message }) =>
      resolve({ ok: false, output: `Could not start ${command}: ${message}` }),
    )
    child.on('close', (code) => resolve({ ok: code === 0, output }))
  })
}

/**
 * Runs a step of the set-up, which prints on standard error only. Throws `advice` when it fails.
 * @param {string[]} argv
 * @param {string} advice
 * @returns {void}
 */
export function setUp(argv, advice) {
  console.error(`> ${argv.join(' ')}`)
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
  if (!run(argv, { stdio: ['ignore', 2, 2], env })) throw new Error(advice)
}

/**
 * Runs a script's work, and tells whether it succeeded. An error is shown as its message alone.
 * @param {() => boolean | Promise<boolean>} work
 * @returns {Promise<boolean>}
 */
export async function succeeds(work) {
  try {
    if (await work()) return true
  } catch (error) {
    console.error(/** @type {Error} */ (error).message)
  }
  process.exitCode = 1
  return false
}
