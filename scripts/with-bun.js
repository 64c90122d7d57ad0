// Runs a TypeScript file, after installing what is missing: node scripts/with-bun.js FILE [ARGUMENT…]
import { ensureNodeModules } from './node-modules.js'
import { run, succeeds } from './steps.js'

await succeeds(() => run([ensureNodeModules({ withDev: false }), '--no-orphans', ...process.argv.slice(2)]))
