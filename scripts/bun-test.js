import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { run } from './steps.js'

/** @typedef {{ passed: number, failed: number, skipped: number }} Tally */

/**
 * Runs `bun test` and counts. A crash, a file that does not load, or no test at all counts as a failure.
 * @param {string} bun
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {Tally}
 */
export function runBunTests(bun, args, options) {
  const folder = mkdtempSync(join(tmpdir(), 'toolcrib-junit-'))
  const report = join(folder, 'junit.xml')
  const exitedWell = run([bun, 'test', '--reporter=junit', `--reporter-outfile=${report}`, ...args], options)
  const xml = existsSync(report) ? readFileSync(report, 'utf8') : ''
  rmSync(folder, { recursive: true })

  const totals = xml.match(/<testsuites [^>]*>/)?.[0] ?? ''
  const [tests = 0, failures = 0, skipped = 0] = ['tests', 'failures', 'skipped'].map((name) =>
    Number(totals.match(new RegExp(` ${name}="(\\d+)"`))?.[1] ?? 0),
  )
  const passed = tests - failures - skipped
  return { passed, failed: exitedWell && passed > 0 ? failures : Math.max(failures, 1), skipped }
}
