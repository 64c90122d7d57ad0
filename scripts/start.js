import { ensureNodeModules } from './node-modules.js'
import { succeeds } from './steps.js'

// `serve` builds the dashboard when it is missing or out of date.
if (succeeds(() => Boolean(ensureNodeModules({ withDev: false })))) {
  // npm has moved to the project's folder, but a path after `--` means where the user stands.
  process.chdir(process.env.INIT_CWD ?? '.')
  process.argv.splice(2, 0, 'serve')
  await import('../bin/toolcrib.js')
}
