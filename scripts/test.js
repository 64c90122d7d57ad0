import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { runBunTests } from './bun-test.js'
import { ensureNodeModules } from './node-modules.js'
import { ensurePythonTools } from './python-tools.js'
import { runStaticChecks } from './static-checks.js'
import { ROOT, run, succeeds } from './steps.js'
import { ensureTestPrograms } from './system-packages.js'

const args = process.argv.slice(2)
// Stands if the set-up fails.
let tally = { passed: 0, failed: 1, skipped: 0 }

await succeeds(async () => {
  const bun = ensureNodeModules({ withDev: true })
  const pythonTools = ensurePythonTools()
  ensureTestPrograms()

  const failedSteps = await runStaticChecks(pythonTools)
  // Built once here, and not by each server that a test starts.
  console.log('\n> dashboard and bundle')
  if (!run([bun, 'src/web/build.ts'])) failedSteps.push('dashboard')
  if (!run([bun, 'src/cli/bundle/build.ts'])) failedSteps.push('bundle')

  rmSync(join(ROOT, '.cache/test-environments'), { recursive: true, force: true })
  console.log('\n> bun test')
  // Most tests wait on other processes, so three files at once keep even two cores busy.
  tally = runBunTests(bun, [
    '--timeout=120000',
    '--parallel=3',
    ...(args.length > 0 ? args : ['./src', './kit', './tests']),
  ])
  tally.failed += failedSteps.length
  if (failedSteps.length > 0) console.log(`\nFailed before the tests: ${failedSteps.join(', ')}`)
  return tally.failed === 0
})

console.log(
  `\n${tally.passed} passed, ${tally.failed} failed${tally.skipped ? `, ${tally.skipped} skipped` : ''}`,
)
