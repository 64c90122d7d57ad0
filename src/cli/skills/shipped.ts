import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'yaml'

const SKILLS_FOLDER = join(import.meta.dir, '../../../skills')
const DOCS_FOLDER = join(import.meta.dir, '../../../docs')

/** It has no SKILL.md, so an agent reads it only when a skill points there. */
export const MANUAL = 'toolcrib-manual'

export interface Skill {
  name: string
  description: string
  'allowed-tools': string
}

function filesIn(folder: string, pattern: string, prefix = ''): [path: string, text: string][] {
  const paths = [...new Bun.Glob(pattern).scanSync(folder)].sort()
  return paths.map((path) => [prefix + path, readFileSync(join(folder, path), 'utf8')])
}

/** All that is installed, by its path there. */
export function shippedFiles(): Map<string, string> {
  return new Map([...filesIn(SKILLS_FOLDER, '*/*.md'), ...filesIn(DOCS_FOLDER, '*.md', `${MANUAL}/`)])
}

/** Each skill's front matter. */
export function shippedSkills(): Skill[] {
  return filesIn(SKILLS_FOLDER, '*/SKILL.md').map(([, text]) => parse(text.split(/^---$/m)[1] ?? ''))
}
