#!/usr/bin/env node
import { accessSync, constants } from 'node:fs'
import { bunArguments } from './bun-arguments.js'
import { findBun, refuseWindows } from './find-bun.js'
import { handOver } from './hand-over.js'

try {
  refuseWindows()
  const bun = findBun()
  accessSync(bun, constants.X_OK)
  handOver(bun, [...bunArguments(process.cwd()), ...process.argv.slice(2)])
} catch (error) {
  const { message } = /** @type {Error} */ (error)
  console.error(message)
  if (process.argv.includes('--json')) console.log(JSON.stringify({ detail: { message, problems: [] } }))
  process.exitCode = 1
}
