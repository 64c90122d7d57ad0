import { ensureNodeModules } from './node-modules.js'
import { ensurePythonTools } from './python-tools.js'
import { runStaticChecks } from './static-checks.js'
import { succeeds } from './steps.js'

await succeeds(async () => {
  ensureNodeModules({ withDev: true })
  const failed = await runStaticChecks(ensurePythonTools())
  console.log(failed.length === 0 ? '\nAll checks passed.' : `\nFailed: ${failed.join(', ')}`)
  return failed.length === 0
})
