import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { resolveScript, shellCommand, withoutWatching } from './start-script'

test.each([
  ['bun run --watch index.tsx', 'bun run  index.tsx'],
  ['MODE=a bun --hot "my app.ts"', 'MODE=a bun  "my app.ts"'],
  ['tailwind --watch & bun --watch a.ts; esbuild --watch', 'tailwind --watch & bun  a.ts; esbuild --watch'],
  ['bun a.ts "keep --watch" --watch-list -- --hot', 'bun a.ts "keep --watch" --watch-list -- --hot'],
])('%s runs as %s', (script, expected) => {
  expect(withoutWatching(script)).toBe(expected)
})

test('a script without those flags is never changed', () => {
  const pieces = fc.constantFrom('bun', ' ', '"', "'", '\\', ';', '&&', '\n', '--', 'a.ts', '$(', ')')
  const scripts = fc.array(pieces).map((all) => all.join(''))
  fc.assert(
    fc.property(scripts, (script) => withoutWatching(script) === script),
    { seed: 6 },
  )
})

test('a script that only names another is followed, but not in a circle', () => {
  const resolve = (scripts: object) => resolveScript('toes', new Map(Object.entries(scripts)))
  expect(resolve({ toes: 'bun run dev', dev: 'bun --hot a.ts' })).toBe('bun --hot a.ts')
  expect(resolve({ toes: 'bun run a.ts' })).toBe('bun run a.ts')
  expect(resolve({ toes: 'bun dev', dev: 'bun toes' })).toBe('bun toes')
})

test.each(['echo a', 'A=a printenv A', 'true && echo a', 'cd /\necho a', 'exec echo a'])(
  'the shell runs %j',
  (script) => {
    expect(Bun.spawnSync(shellCommand(script)).stdout.toString()).toBe('a\n')
  },
)
