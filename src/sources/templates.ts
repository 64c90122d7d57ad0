import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

export const TEMPLATES_FOLDER = join(import.meta.dir, '../../templates')

/** The templates are packages that work as they are, under this name. */
const PLACEHOLDER = 'my-package'
const TEMPLATE_FILES = '**/{*.{yml,py,sh,json,toml,csv,md,ts,tsx,css,html,svg},Dockerfile}'

/** Makes a package of this name from a template's folder. Gives the paths that it wrote. */
export function copyTemplate(template: string, folder: string, name: string): string[] {
  const files = [...new Bun.Glob(TEMPLATE_FILES).scanSync(template)].sort()
  for (const file of files) {
    mkdirSync(dirname(join(folder, file)), { recursive: true })
    writeFileSync(
      join(folder, file),
      readFileSync(join(template, file), 'utf8').replaceAll(PLACEHOLDER, name),
    )
  }
  return files
}
