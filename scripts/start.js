// package.json starts this with `exec`: a shell left between npm and us would swallow SIGTERM.
// With `ignore-scripts` set, npm has skipped `prestart`.
import './install.js'

// npm has moved to the project's folder, but a path after `--` means where the user stands.
process.chdir(process.env.INIT_CWD ?? '.')
// `serve` builds the dashboard when it is missing or out of date.
process.argv.splice(2, 0, 'serve')
await import('../bin/toolcrib.js')
