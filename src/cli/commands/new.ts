import { existsSync, readdirSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { type Command, Option } from 'commander'
import { copyTemplate, TEMPLATES_FOLDER } from '../../sources/templates'
import { EXIT, Failure } from '../failure'
import { printableText } from '../printable'
import type { Session } from '../session'

interface Template {
  about: string
  /** The inputs of a first run in the folder that was made from it. */
  inputs(folder: string): string
}

const TEMPLATES = {
  basic: { about: 'has units', inputs: () => 'force="10 kN" diameter="12 mm"' },
  files: {
    about: 'reads a file and writes one',
    inputs: (folder) => `readings=@${folder}/tests/readings.csv --out results`,
  },
  tool: { about: 'is a Pixie tool', inputs: () => 'force="10 kN" diameter="12 mm"' },
  model: { about: 'loads a model once', inputs: () => 'signal=1.25' },
  chat: { about: 'streams its answers', inputs: () => `messages='[{"role": "user", "content": "Hello"}]'` },
  container: { about: 'runs any program in an image', inputs: () => 'force="10 kN" diameter="12 mm"' },
} satisfies Record<string, Template>

export function addNew(program: Command, session: Session): void {
  const kinds = Object.entries(TEMPLATES).map(([name, { about }]) => `${name} ${about}`)
  const template = new Option('--template <template>', kinds.join('; '))
  program
    .command('new')
    .description('make a working package with a test case')
    .argument('<name>', 'the folder to make; its name is the name of the package')
    .addOption(template.choices(Object.keys(TEMPLATES)).default('basic'))
    .action((path: string, { template }: { template: keyof typeof TEMPLATES }) => {
      const folder = resolve(path)
      const name = basename(folder)
      checkPlace(folder, name)
      const source = join(TEMPLATES_FOLDER, template)
      if (existsSync(join(source, 'tool.json'))) checkToolId(name)
      const files = copyTemplate(source, folder, name)
      const quoted = Bun.$.escape(path)
      const text = [
        `Made ${path} with ${files.join(', ')}. Next:`,
        `  toolcrib run ${quoted} ${TEMPLATES[template].inputs(quoted)}`,
        `  toolcrib validate ${quoted}`,
        `  toolcrib deploy ${quoted}`,
      ]
      session.terminal.result({ name, path: folder, template, files }, printableText(text.join('\n')))
    })
}

function checkPlace(folder: string, name: string): void {
  if (!/^[\p{L}\p{N}]([\p{L}\p{N}_.-]{0,98}[\p{L}\p{N}])?$/u.test(name)) {
    throw new Failure(
      EXIT.wrongCall,
      `"${name}" cannot name a package. Use up to 100 letters and digits, with "-", "_" or "." between them, as in shaft-checks.`,
    )
  }
  if (existsSync(folder) && !(statSync(folder).isDirectory() && readdirSync(folder).length === 0)) {
    throw new Failure(EXIT.wrongCall, `${folder} exists already. Choose another name, or an empty folder.`)
  }
}

function checkToolId(name: string): void {
  if (/^[a-z0-9]+(-[a-z0-9]+)*$/.test(name)) return
  throw new Failure(
    EXIT.wrongCall,
    `"${name}" cannot be a tool's id. Use the letters a to z and digits, with "-" between words, as in shaft-checks.`,
  )
}
