import { statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

// Until its install script has run, the `bun` package holds a placeholder of a few hundred bytes.
const SMALLEST_BINARY_BYTES = 1_000_000

/**
 * The folder of a dependency, wherever npm put it.
 * @param {string} name
 * @param {string} from A file of the package that depends on it.
 * @returns {string | undefined}
 */
function packageFolder(name, from) {
  try {
    return dirname(createRequire(from).resolve(`${name}/package.json`))
  } catch {
    return undefined
  }
}

/**
 * @param {string} path
 * @returns {boolean}
 */
function isBinary(path) {
  return (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > SMALLEST_BINARY_BYTES
}

/**
 * The package that holds Bun for this system. Some npm versions install the glibc and the musl one both.
 * @returns {string}
 */
function platformPackage() {
  const name = `@oven/bun-${process.platform}-${process.arch === 'arm64' ? 'aarch64' : process.arch}`
  if (process.platform !== 'linux') return name
  // Left on, the report looks up host names, which can take seconds.
  Object.assign(process.report, { excludeNetwork: true })
  const report = /** @type {{ header: { glibcVersionRuntime?: string } }} */ (process.report.getReport())
  return report.header.glibcVersionRuntime ? name : `${name}-musl`
}

/** @returns {void} */
export function refuseWindows() {
  if (process.platform !== 'win32') return
  throw new Error('Toolcrib does not run on Windows itself: install it inside WSL ("wsl --install").')
}

/**
 * The Bun binary among the dependencies. Throws an error that is meant for the user.
 * @returns {string}
 */
export function findBun() {
  const folder = packageFolder('bun', import.meta.url)
  if (!folder) {
    throw new Error('Toolcrib\'s dependencies are not installed. Run "npm install" in its folder.')
  }
  const moved = join(folder, 'bin', 'bun.exe')
  if (isBinary(moved)) return moved

  const name = platformPackage()
  const platformFolder = packageFolder(name, join(folder, 'package.json'))
  const shipped = platformFolder && join(platformFolder, 'bin', 'bun')
  if (shipped && isBinary(shipped)) return shipped
  throw new Error(
    `Toolcrib runs on Bun, but the package ${name} is not installed. Install Toolcrib again without ` +
      '"--omit=optional". Bun exists for Linux and macOS, on x64 and arm64.',
  )
}
