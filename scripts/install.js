// npm runs this ahead of `start`, so that Windows gets our message and not its shell's about `exec`.
import { ensureNodeModules } from './node-modules.js'
import { succeeds } from './steps.js'

if (!(await succeeds(() => Boolean(ensureNodeModules({ withDev: false }))))) process.exit()
