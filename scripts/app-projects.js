import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './steps.js'

/** @type {(path: string) => any} */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))

/**
 * Where each module of the kit is, by the name that an app imports.
 * @returns {[string, string[]][]}
 */
function kitPaths() {
  const kit = join(ROOT, 'kit')
  const modules = readdirSync(kit).filter((name) => existsSync(join(kit, name, 'package.json')))
  return modules.flatMap((module) => {
    const { name, exports } = readJson(join(kit, module, 'package.json'))
    return Object.entries(exports).map(
      ([entry, file]) => /** @type {[string, string[]]} */ ([join(name, entry), [join(kit, module, file)]]),
    )
  })
}

/**
 * Writes a TypeScript project for each app, as each has aliases of its own. It has the repository's strictness,
 * and finds the kit, which an app is given only when it is deployed.
 * @param {string[]} tops The folders that hold packages.
 * @returns {Map<string, string>} The project's file, by the app's folder.
 */
export function writeAppProjects(tops) {
  const cache = join(ROOT, '.cache/app-projects')
  mkdirSync(cache, { recursive: true })
  const projects = new Map()
  for (const app of tops.flatMap((top) => readdirSync(join(ROOT, top)).map((name) => join(top, name)))) {
    const folder = join(ROOT, app)
    if (!existsSync(join(folder, 'package.json'))) continue
    const { jsxImportSource, paths = {} } = readJson(join(folder, 'tsconfig.json')).compilerOptions
    const aliases = Object.entries(paths).map(([alias, [target]]) => [alias, [join(folder, target)]])
    const stem = join(cache, app.replace('/', '-'))
    const compilerOptions = {
      jsxImportSource,
      paths: Object.fromEntries([...aliases, ...kitPaths()]),
      tsBuildInfoFile: `${stem}.tsbuildinfo`,
    }
    const project = { extends: join(ROOT, 'tsconfig.json'), compilerOptions, include: [folder] }
    writeFileSync(`${stem}.json`, JSON.stringify(project))
    projects.set(app, `${stem}.json`)
  }
  return projects
}
