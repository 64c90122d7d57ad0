import { existsSync, readdirSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { type Command, Option } from 'commander'
import { APP_NAME, APP_NAME_RULE } from '../../model/environments/app'
import { copyTemplate, TEMPLATES_FOLDER } from '../../sources/templates'
import { EXIT, Failure } from '../failure'
import { printableText } from '../printable'
import type { Session } from '../session'

interface Template {
  about: string
  /** The inputs of a first run in the folder that was made from it. An app has none. */
  inputs?(folder: string): string
}

const TEMPLATES = {
  basic: { about: 'has units', inputs: () => 'force="10 kN" diameter="12 mm"' },
  files: {
    about: 'reads a file and writes one',
    inputs: (folder) => `readings=@${folder}/tests/readings.csv --out results`,
  },
  service: { about: 'is a Pixie tool', inputs: () => 'force="10 kN" diameter="12 mm"' },
  model: { about: 'loads a model once', inputs: () => 'signal=1.25' },
  chat: { about: 'streams its answers', inputs: () => `messages='[{"role": "user", "content": "Hello"}]'` },
  container: { about: 'runs any program in an image', inputs: () => 'force="10 kN" diameter="12 mm"' },
  bare: { about: 'is an app with one route' },
  ssr: { about: 'is an app with pages' },
  spa: { about: 'is an app that the browser draws' },
  tool: { about: "is a tab on each app's page" },
} satisfies Record<string, Template>

export function addNew(program: Command, session: Session): void {
  const kinds = Object.entries(TEMPLATES).map(([name, { about }]) => `${name} ${about}`)
  const template = new Option('--template <template>', kinds.join('; '))
  program
    .command('new')
    .description('make a working package: a calculation with a test case, or an app')
    .argument('<name>', 'the folder to make; its name is the name of the package')
    .addOption(template.choices(Object.keys(TEMPLATES)).default('basic'))
    .action((path: string, { template }: { template: keyof typeof TEMPLATES }) => {
      const folder = resolve(path)
      const name = basename(folder)
      checkPlace(folder, name)
      const source = join(TEMPLATES_FOLDER, template)
      if (existsSync(join(source, 'tool.json'))) checkToolId(name)
      const { inputs }: Template = TEMPLATES[template]
      if (!inputs) checkAppName(name)
      const files = copyTemplate(source, folder, name)
      const quoted = Bun.$.escape(path)
      const text = [
        `Made ${path} with ${files.join(', ')}. Next:`,
        ...(inputs ? [`  toolcrib run ${quoted} ${inputs(quoted)}`] : []),
        `  toolcrib validate ${quoted}`,
        `  toolcrib deploy ${quoted}`,
        ...(inputs ? [] : [`  toolcrib app open ${name}    # while "toolcrib serve" runs`]),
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

function checkAppName(name: string): void {
  if (APP_NAME.test(name)) return
  throw new Failure(EXIT.wrongCall, `"${name}" cannot name an app. Use ${APP_NAME_RULE}, as in bolt-desk.`)
}

function checkToolId(name: string): void {
  if (/^[a-z0-9]+(-[a-z0-9]+)*$/.test(name)) return
  throw new Failure(
    EXIT.wrongCall,
    `"${name}" cannot be a tool's id. Use the letters a to z and digits, with "-" between words, as in shaft-checks.`,
  )
}
