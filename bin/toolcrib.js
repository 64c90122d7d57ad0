#!/usr/bin/env node
import { accessSync, constants } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { findBun, refuseWindows } from './find-bun.js'
import { handOver } from './hand-over.js'

/**
 * @param {string} relative
 * @returns {string}
 */
function ownFile(relative) {
  return fileURLToPath(new URL(relative, import.meta.url))
}

try {
  refuseWindows()
  const bun = findBun()
  accessSync(bun, constants.X_OK)
  // Bun takes its settings (.env, bunfig.toml, tsconfig.json) from the folder that it starts in. So it
  // starts in ours, and main.ts returns to the user's.
  const flags = [`--cwd=${ownFile('.')}`, '--no-env-file', '--no-install']
  handOver(bun, [...flags, ownFile('../src/cli/start.ts'), process.cwd(), ...process.argv.slice(2)])
} catch (error) {
  const { message } = /** @type {Error} */ (error)
  console.error(message)
  if (process.argv.includes('--json')) console.log(JSON.stringify({ detail: { message, problems: [] } }))
  process.exitCode = 1
}
