import { expect, test } from 'bun:test'
import { join } from 'node:path'
import { cliWith } from './cli.test-support'
import { LAUNCHER } from './support/cli'
import { temporaryFolder, writeFiles } from './support/folders'

const cwd = temporaryFolder()
const cli = cliWith({ home: temporaryFolder(), cwd })
const resultOf = async (example: string, ...inputs: string[]) =>
  (await cli.json(['run', join(import.meta.dir, '../examples', example), ...inputs])).result

test('compound-interest gives the textbook sum, to the penny', async () => {
  const { stdout } = await cli.run(['run', join(import.meta.dir, '../examples/compound-interest')])
  expect(stdout).toMatch(/balance +£16,470\.09/)
})

test('free-vibration streams the closed form of a damped motion', async () => {
  const { motion, position, progress } = await resultOf('free-vibration', 'real_time=false', 'start=1 cm')
  // ω = 10 and ζ = 0.1
  const damped = Math.sqrt(99)
  const exact = (t: number) => 10 * Math.exp(-t) * (Math.cos(damped * t) + Math.sin(damped * t) / damped)
  expect(motion.x).toHaveLength(601)
  expect(
    Math.max(...motion.x.map((t, index) => Math.abs(motion.series[0].y[index] - exact(t)))),
  ).toBeLessThan(1e-5)
  expect([progress, position]).toEqual([1, expect.closeTo(exact(3), 5)])
})

test('thread-chat answers', async () => {
  const { reply } = await resultOf('thread-chat', 'messages=[{"role": "user", "content": "M12x40?"}]')
  expect(reply).toBe('M12 has a pitch of 1.75 mm and a stress area of 84.3 mm².')
})

test.each([
  ['service', /stress +88\.4/],
  ['model', /force +31\.24/],
  ['chat', /You said .*Hello.* No model is set up/],
])('the %s template passes without a warning, and runs as `new` says', async (template, expected) => {
  const { stdout } = await cli.run(['new', `my-${template}`, '--template', template])
  expect((await cli.json(['validate', `my-${template}`])).overall).toBe('pass')
  const suggested = stdout.match(/toolcrib (run .*)/)?.[1]
  expect((await cli.run([], { command: ['sh', '-c', `node "$0" ${suggested}`, LAUNCHER] })).stdout).toMatch(
    expected,
  )
})

test('the chat template asks the model that its secrets name', async () => {
  using model = Bun.serve({
    hostname: '127.0.0.1',
    port: 0,
    async fetch(request) {
      const { model, messages } = await request.json()
      const words = [
        model,
        ' heard ',
        messages[0].content,
        request.headers.get('authorization') === 'Bearer the-key' ? '.' : '?',
      ]
      const events = words.map((content) => JSON.stringify({ choices: [{ delta: { content } }] }))
      return new Response([...events, '[DONE]'].map((data) => `data: ${data}\n\n`).join(''))
    },
  })
  await cli.run(['new', 'online', '--template', 'chat'])
  writeFiles(cwd, { 'online/.env': `CHAT_URL=${model.url}\nCHAT_MODEL=small\nCHAT_API_KEY=the-key` })
  const { result } = await cli.json(['run', 'online', 'messages=[{"role": "user", "content": "Hi"}]'])
  expect(result.reply).toBe('small heard Hi.')
})
