import { expect, test } from 'bun:test'
import { chmodSync, existsSync, readFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { lexer, walkTokens } from 'marked'
import { createProgram } from '../src/cli/program'
import type { Session } from '../src/cli/session'
import { describeCommands } from './promises/surface'
import { LAUNCHER } from './support/cli'
import { temporaryFolder, writeFiles } from './support/folders'

const ROOT = join(import.meta.dir, '..')
const PAGES = ['README.md', 'CONTRIBUTING.md', ...new Bun.Glob('docs/*.md').scanSync(ROOT)]

const textOf = (file: string) => readFileSync(join(ROOT, file), 'utf8')
const tokensOf = (page: string) => lexer(textOf(page))

/** A shell in an empty folder, with a new home and `toolcrib` on its PATH. Both paths have a space. */
function newcomersShell() {
  const top = temporaryFolder({
    'bin/toolcrib': '#!/bin/sh\nexec node "$LAUNCHER" "$@"',
    'my work/.keep': '',
  })
  chmodSync(join(top, 'bin/toolcrib'), 0o755)
  const folder = join(top, 'my work')
  const PATH = join(top, 'bin') + delimiter + process.env.PATH
  const env = { ...process.env, PATH, LAUNCHER, TOOLCRIB_HOME: join(top, 'my home') }
  async function type(line: string) {
    const { exitCode, stdout } = await Bun.$`sh -c ${`exec 2>&1; ${line}`}`
      .cwd(folder)
      .env(env)
      .quiet()
      .nothrow()
    return { exitCode, printed: stdout.toString() }
  }
  return { folder, type }
}

test("the README's commands work", async () => {
  const { folder, type } = newcomersShell()
  const lines = tokensOf('README.md').flatMap((token) =>
    token.type === 'code' ? token.text.split('\n') : [],
  )
  // `npm start` has its own test in cli-serve.test.ts.
  expect(
    lines.filter((line) => !line.startsWith('toolcrib ')).map((line) => line.replace(/ *#.*/, '')),
  ).toEqual(['npm start', 'npm test'])
  for (const line of lines.filter((one) => one.startsWith('toolcrib '))) {
    expect({ line, ...(await type(line)) }).toMatchObject({ exitCode: 0 })
  }
  expect(existsSync(join(folder, 'sizes.xlsx'))).toBe(true)
})

// The tutorial's numbers are from the closed forms: 2 F / (π d²), with F = 2,000 kg × 9.80665 m/s² × 1.5.
test("the tutorial's commands print what it shows", async () => {
  const { folder, type } = newcomersShell()
  let [fileName, lastId] = ['', '']
  for (const token of tokensOf('docs/tutorial.md')) {
    if (token.type === 'paragraph') fileName = token.text.replaceAll('`', '')
    if (token.type !== 'code') continue
    if (token.lang !== 'console') {
      writeFiles(folder, { [fileName]: `${token.text}\n` })
      continue
    }
    for (const step of token.text.split(/^\$ /m).slice(1)) {
      const [line, ...shown] = step.trimEnd().split('\n')
      const { printed } = await type(line.replace(/\bID\b/, lastId))
      expect(printed).toMatch(
        new RegExp(`^${shown.join('\n').split('…').map(RegExp.escape).join('.*')}$`, 'm'),
      )
      expect(printed).not.toContain('WARN')
      lastId = printed.match(/[0-9a-f-]{36}/)?.[0] ?? lastId
    }
  }
  expect(readFileSync(join(folder, 'note.html'), 'utf8')).toContain('57.81')
})

test('every link in the manual leads to a file and a heading, and the README lists every page', () => {
  const anchorsOf = (page: string) =>
    tokensOf(page).flatMap((token) =>
      token.type === 'heading'
        ? token.text
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-')
        : [],
    )
  const broken: string[] = []
  const listed = new Set(['README.md'])
  for (const page of PAGES) {
    walkTokens(tokensOf(page), (token) => {
      if ((token.type !== 'link' && token.type !== 'image') || /^\w+:/.test(token.href)) return
      const [path, anchor] = token.href.split('#')
      const target = path ? join(dirname(page), path) : page
      if (page === 'README.md') listed.add(target)
      if (!existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)))
        broken.push(`${page}: ${token.href}`)
    })
  }
  expect(broken).toEqual([])
  expect(PAGES.filter((page) => !listed.has(page))).toEqual([])
})

test('the page of commands has every command and subcommand', () => {
  const rows = textOf('docs/cli.md')
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) => line.split(' | ')[0].match(/[a-z][a-z-]*/g) ?? ([] as string[]))
  const paths = Object.keys(describeCommands(createProgram({} as Session, [])))
  const missing = paths
    .map((path) =>
      path
        .replace(/^toolcrib( library)? ?/, '')
        .split(' ')
        .slice(0, 2),
    )
    .filter((words) => words[0] !== '' && !rows.some((row) => words.every((word) => row.includes(word))))
  expect(missing).toEqual([])
})

test('the manual names every setting, and none that is gone', () => {
  const settingsIn = (files: string[]) =>
    new Set(files.flatMap((file) => textOf(file).match(/\bTOOLCRIB_[A-Z\d_]+/g) ?? []))
  const sources = ['src', 'bin', 'kit']
    .flatMap((folder) => [...new Bun.Glob(`${folder}/**/*.{ts,tsx,js,py}`).scanSync(ROOT)])
    .filter((file) => !file.includes('.test'))
  // Toolcrib sets these itself, for git's credential helper.
  const inCode = settingsIn(sources).difference(new Set(['TOOLCRIB_GIT_USER', 'TOOLCRIB_GIT_PASSWORD']))
  expect([...inCode.symmetricDifference(settingsIn(PAGES))]).toEqual([])
})

test('--help names every command on one screen, and "help" describes each', () => {
  const short = createProgram({} as Session, ['--help']).helpInformation()
  const program = createProgram({} as Session, ['help'])
  const full = program.helpInformation()
  expect(short.split('\n').length).toBeLessThanOrEqual(40)
  for (const command of program.createHelp().visibleCommands(program)) {
    expect(short).toMatch(new RegExp(` ${command.name()}(,|  |$)`, 'm'))
    expect(full).toMatch(new RegExp(`^  ${command.name()}  +\\w`, 'm'))
  }
})
