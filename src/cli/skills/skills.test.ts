import { describe, expect, test } from 'bun:test'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { lexer, walkTokens } from 'marked'
import { runCli } from '../../../tests/support/cli'
import { temporaryFolder, writeFiles } from '../../../tests/support/folders'
import { createProgram } from '../program'
import { copySkills } from './install'
import { MANUAL, shippedFiles, shippedSkills } from './shipped'

const program = createProgram({ terminal: {} }, [])
const files = shippedFiles()
const skills = shippedSkills()
const names = skills.map(({ name }) => name)
const GUIDE = `${MANUAL}/writing-guide.md`
const OWN_DOCS = ['skills.md', 'datasets.md', 'package-commands.md'].map((page) => `${MANUAL}/${page}`)
const PAGES = [...names.map((name) => `${name}/SKILL.md`), GUIDE, ...OWN_DOCS]

function tokensIn(page, ...types) {
  const found = []
  walkTokens(lexer(files.get(page).replace(/^---\n.*?\n---\n/s, '')), (token) => {
    if (types.includes(token.type)) found.push(token)
  })
  return found
}

const snippetsIn = (page) => tokensIn(page, 'code', 'codespan').flatMap(({ text }) => text.split('\n'))
const commandLinesIn = (page) => snippetsIn(page).filter((line) => line.startsWith('toolcrib '))

/** The command that a line names, and what is wrong with the line. */
function read(line) {
  const words = line
    .replace(/ +#.*| …$/, '')
    .match(/(?:"[^"]*"|\S)+/g)
    .slice(1)
  let command = program
  const path = []
  while (command.commands.length > 0 && words.length > 0) {
    const named = command.commands.find((each) => each.name() === words[0])
    if (named) path.push(words.shift())
    const next = named ?? command.commands.find((each) => each.name() === command._defaultCommandName)
    if (!next) return { command, path, faults: [`no command ${words[0]}`] }
    command = next
  }
  const faults = []
  let given = 0
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const option = [...command.options, ...program.options].find(
      ({ long, short }) => word === long || word === short,
    )
    const value = option?.required ? words.shift() : undefined
    if (!word.startsWith('-')) given++
    else if (!option) faults.push(`no flag ${word}`)
    else if (option.required && (value === undefined || option.argChoices?.includes(value) === false))
      faults.push(`no such value of ${word}`)
  }
  const taken = command.registeredArguments
  if (given > taken.length && !taken.at(-1)?.variadic) faults.push('too many arguments')
  return { command, path, faults }
}

test('the reader of command lines finds each kind of fault', () => {
  const wrong = ['package shine', 'list --every', 'new x --template none', 'status now', 'share x --out']
  expect(wrong.map((line) => read(`toolcrib ${line}`).faults.length)).toEqual([1, 1, 1, 1, 1])
})

describe.each(PAGES)('%s', (page) => {
  test('names only commands, flags and skills that exist', () => {
    const lines = commandLinesIn(page)
    expect(lines.flatMap((line) => read(line).faults.map((fault) => `${line}: ${fault}`))).toEqual([])
    // A flag by itself belongs to a command of the same page, or to one in a group that it names.
    const commands = lines.map((line) => read(line).command).flatMap((each) => [each, ...each.commands])
    const flags = [program, ...commands].flatMap(({ options }) => options.map(({ long }) => long))
    const loose = snippetsIn(page).flatMap((text) => /^--[\w-]+/.exec(text) ?? [])
    expect(loose.filter((flag) => !flags.includes(flag))).toEqual([])
    const mentioned = files.get(page).match(/\btoolcrib(-[a-z]+)+/g) ?? []
    expect(mentioned.filter((name) => name !== MANUAL && !names.includes(name))).toEqual([])
  })

  test('links to pages and headings that are installed', () => {
    const broken = tokensIn(page, 'link').filter(({ href }) => {
      const [path, anchor] = href.split('#')
      const target = path ? join(dirname(page), path) : page
      if (!files.has(target) || !anchor) return !files.has(target)
      return !tokensIn(target, 'heading').some(
        ({ text }) => text.toLowerCase().replaceAll(' ', '-') === anchor,
      )
    })
    expect(broken.map(({ href }) => href)).toEqual([])
  })
})

test.each(skills)('$name is short, routes to others, and pre-approves only what it needs', (skill) => {
  const page = `${skill.name}/SKILL.md`
  expect(files.get(page).split('\n').length).toBeLessThan(200)
  expect(skill.description).toMatch(/^.{50,400} Not for .*\(use toolcrib-.{1,500}$/)
  const used = commandLinesIn(page).map((line) => `${read(line).path.join(' ')} `)
  const tools = skill['allowed-tools'].split(', ')
  const approved = tools.flatMap((tool) => /^Bash\(toolcrib (.+):\*\)$/.exec(tool)?.[1].concat(' ') ?? [])
  expect(tools).not.toContain('Bash')
  expect(approved.filter((prefix) => !used.some((command) => command.startsWith(prefix)))).toEqual([])
  const destructive = [
    'deploy',
    'remove',
    'prune',
    'restore',
    'yank',
    'package rename',
    'data remove',
    'secret clear',
  ]
  expect(
    destructive.filter((command) => approved.some((prefix) => `${command} `.startsWith(prefix))),
  ).toEqual([])
  expect(files.get(`${MANUAL}/skills.md`)).toContain(`\`${skill.name}\``)
})

test('the checks and findings that skills name are in the manual', () => {
  const manual = [...files].flatMap(([path, text]) => (PAGES.includes(path) ? [] : text)).join()
  const skillPages = PAGES.filter((page) => page.endsWith('SKILL.md'))
  const named = skillPages.flatMap(snippetsIn).filter((text) => /^[a-z]+(_[a-z]+)+$/.test(text))
  expect(named.length).toBeGreaterThan(15)
  expect(named.filter((name) => !manual.includes(name))).toEqual([])
})

test("the guide's package passes, with no warning", async () => {
  const [manifest, code, cases] = tokensIn(GUIDE, 'code').map(({ text }) => text)
  const folder = temporaryFolder({ 'mecapy.yml': manifest, 'shafts.py': code, 'tests/torsion.json': cases })
  const { stdout } = await runCli(['validate', folder])
  expect(stdout).toContain('Overall: pass')
  expect(stdout).toContain('3 test cases')
})

test('install writes into .claude/skills, and later renews only what nobody has edited', async () => {
  const cwd = temporaryFolder({ '.claude/skills/mine/SKILL.md': 'mine' })
  const folder = join(cwd, '.claude/skills')
  expect(JSON.parse((await runCli(['skills', 'install', '--json'], { cwd })).stdout).skills).toEqual(names)

  // As an older release would have left them.
  const [older, edited, retired] = ['toolcrib-run', 'toolcrib-debug', 'toolcrib-gone'].map(
    (name) => `${name}/SKILL.md`,
  )
  writeFiles(folder, { [older]: 'old', [edited]: 'my own', [retired]: 'old' })
  const recordFile = join(folder, MANUAL, 'installed.json')
  const hash = Bun.SHA256.hash('old', 'hex')
  const record = {
    ...JSON.parse(readFileSync(recordFile, 'utf8')),
    [older]: hash,
    [retired]: hash,
    'mine/SKILL.md': '',
  }
  writeFileSync(recordFile, JSON.stringify(record))

  expect(await copySkills(folder)).toEqual({ written: [older], removed: [retired], kept: [edited] })
  expect(await copySkills(folder, true)).toEqual({ written: [edited], removed: [], kept: [] })
  expect(['mine', 'toolcrib-gone'].map((name) => existsSync(join(folder, name)))).toEqual([true, false])
})
