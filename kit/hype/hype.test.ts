import { afterAll, beforeAll, expect, test } from 'bun:test'
import { rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { linkSupplied } from '../../src/runtimes/app/supplied'
import { eventually } from '../../tests/support/eventually'
import { temporaryFolder, writeFiles } from '../../tests/support/folders'
import { css, js } from '.'

const SERVER = `
import { Hype } from '@because/hype'
import { Hype as Early } from 'hype'
import { word } from '@word'
const app = new Hype({ ok: true, unheardOf: 1, fetch: 'not an option' })
app.get('/own', (c) => c.html(<p>{word} {String(Early === Hype)}</p>))
const router = Hype.router()
router.sse('/events', async (send, c) => {
  send('two\\nlines')
  send({ asked: c.req.query('q') })
  return () => console.log('cleaned up')
})
app.route('/sub', router)
app.defaults
const servers = [app, new Hype({ layout: false, logging: false })].map((one) => Bun.serve({ ...one.defaults }))
console.log(servers.map(({ url }) => url.origin).join(' '))
`

const folder = temporaryFolder({
  'package.json': '{"name": "demo"}',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      jsx: 'react-jsx',
      jsxImportSource: 'hono/jsx',
      baseUrl: '.',
      paths: { '$*': ['src/server/*'], '#*': ['src/client/*'], '@*': ['src/shared/*'] },
    },
  }),
  'index.tsx': "import '$index'",
  'src/server/index.tsx': SERVER,
  'src/server/secret.ts': 'console.log("SECRET")',
  'secret.txt': 'SECRET',
  'pub/.env': 'SECRET',
  'pub/a b.txt': 'static',
  'pub/own': 'from pub',
  'pub/client/both.js': 'from pub',
  'src/css/main.css': 'p {}',
  'src/shared/word.ts': 'export const word: string = "shared"',
  'src/client/both.ts': 'console.log(1)',
  'src/client/twice.ts': 'export const twice = (text: string) => text + text',
  'src/client/main.tsx':
    "import { twice } from '#twice'\nimport { word } from '@word'\nexport default twice(word)",
  'src/client/broken.ts': "\nimport './nowhere'",
  'src/pages/index.tsx': 'export default async ({ req }) => <h1>{req.query("q")}</h1>',
  'src/pages/plain.tsx': 'export const title = "A < B"\nexport default <p>plain</p>',
  'src/pages/deep/index.tsx': 'export default ({ c }) => c.text("mine", 202)',
  'src/pages/_hidden.tsx': 'export default <p>SECRET</p>',
})
let [url, bareUrl, printed] = ['', '', '']
let child: Bun.Subprocess<'ignore', 'pipe'>

beforeAll(async () => {
  linkSupplied(folder)
  symlinkSync('../secret.txt', join(folder, 'pub/link.txt'))
  symlinkSync('../server', join(folder, 'src/client/link'))
  child = Bun.spawn([process.execPath, 'index.tsx'], { cwd: folder, env: { PORT: '0' }, stderr: 'ignore' })
  const write = (bytes) => {
    printed += Buffer.from(bytes)
  }
  void child.stdout.pipeTo(new WritableStream({ write }))
  ;[url, bareUrl] = (await eventually(() => printed.match(/^(.+)\n/)?.[1])).split(' ')
})
afterAll(() => child.kill())

const text = async (path, base = url) => (await fetch(base + path)).text()

test('own routes come first and are never wrapped, on loopback only', async () => {
  expect(url).toStartWith('http://127.0.0.1:')
  expect(await text('/ok')).toBe('ok')
  expect((await fetch(`${bareUrl}/ok`)).status).toBe(404)
  expect(await text('/own')).toBe('<p>shared true</p>')
  await eventually(() => printed.includes('200 GET /own'))
  expect(printed).not.toContain('/ok')
})

test('pages get the default layout, their own, or none', async () => {
  const page = await text('/?q=<i>')
  expect(page).toStartWith('<!DOCTYPE html>')
  for (const part of [
    '<title>demo</title>',
    '"/css/main.css"',
    '"/client/main.js"',
    '<body><h1>&lt;i&gt;</h1>',
  ])
    expect(page).toContain(part)
  expect(await text('/plain', bareUrl)).toBe('<p>plain</p>')
  expect(await text('/deep')).toBe('mine')

  const layout = 'export default ({ title, children }) => <html lang={title}>{children}</html>'
  writeFiles(folder, { 'src/pages/_layout.tsx': layout })
  expect(await text('/plain')).toBe('<!DOCTYPE html><html lang="A &lt; B"><p>plain</p></html>')
  rmSync(join(folder, 'src/pages/_layout.tsx'))
})

test('static files have their type, and are not sent twice', async () => {
  expect(await text('/a%20b.txt')).toBe('static')
  const { headers } = await fetch(`${url}/css/main.css`)
  expect(headers.get('Content-Type')).toStartWith('text/css')
  const again = await fetch(`${url}/css/main.css`, { headers: { 'If-None-Match': headers.get('ETag') } })
  expect(again.status).toBe(304)
})

test('browser code is bundled with its aliases, and anew after a change', async () => {
  const exported = async (path) => import(`data:text/javascript;base64,${btoa(await text(path))}`)
  expect((await exported('/client/main.js')).default).toBe('sharedshared')
  expect((await exported('/shared/word.ts')).word).toBe('shared')
  writeFiles(folder, { 'src/client/twice.ts': 'export const twice = (text: string) => text + 2' })
  expect((await exported('/client/main.ts')).default).toBe('shared2')
  expect(await text('/client/both.js')).toBe('from pub')
  expect(await text('/client/broken.js')).toContain('src/client/broken.ts:2: Could not resolve')
})

test.each([
  '/..%2fsecret.txt',
  '/css/..%2f..%2fsecret.txt',
  '/client/..%2fserver%2fsecret.js',
  '/client/link/secret.js',
  '/server/secret.js',
  '/link.txt',
  '/.env',
  '/_hidden',
  '/%00',
  '/%E0%A4%A',
])('%s is not found', async (path) => {
  expect((await fetch(url + path)).status).toBe(404)
})

test('no path leaves its folder', async () => {
  const pieces = [
    '/',
    '%2f',
    '%5c',
    '..',
    '%2e%2e',
    '%252e',
    'css',
    'client',
    'server',
    'secret.txt',
    'secret.js',
    'x'.repeat(300),
  ]
  const paths = fc.array(fc.constantFrom(...pieces), { maxLength: 8 })
  const staysIn = async (path) => {
    const reply = await fetch(`${url}/${path.join('')}`)
    return reply.status < 500 && !(await reply.text()).includes('SECRET')
  }
  await fc.assert(fc.asyncProperty(paths, staysIn), { seed: 1, numRuns: 200 })
})

test('a router streams events, and cleans up when the client leaves', async () => {
  const leave = new AbortController()
  const reader = (await fetch(`${url}/sub/events?q=1`, { signal: leave.signal })).body.getReader()
  let received = ''
  while (!received.includes('}')) received += Buffer.from((await reader.read()).value)
  expect(received).toBe(':\n\ndata: two\ndata: lines\n\ndata: {"asked":"1"}\n\n')
  expect(printed).not.toContain('cleaned up')
  leave.abort()
  await eventually(() => printed.includes('cleaned up'))
})

test('css and js give elements that their code cannot end', () => {
  expect(String(css`a > b { top: ${0}; content: "\2014" }`)).toBe(
    '<style>a > b { top: 0; content: "\\2014" }</style>',
  )
  expect(String(js`say(${JSON.stringify('</script><!--')})`)).toBe(
    '<script>say("<\\/script>\\x3C!--")</script>',
  )
})
