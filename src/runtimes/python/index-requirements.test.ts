import { expect, test } from 'bun:test'
import { indexRequirements } from './index-requirements'

test('names, versions, extras, markers and hashes pass, a line each', () => {
  const text = [
    '# see https://example.com/file:notes',
    'numpy>=1.26,<3  # why',
    '',
    'uvicorn[standard] == 0.30.*',
    'tomli; python_version < "3.11"',
    'six==1.16.0 \\',
    '    --hash=sha256:8abb2f1d',
  ].join('\r\n')
  expect(indexRequirements(text).split('\n')).toEqual([
    'numpy>=1.26,<3',
    'uvicorn[standard] == 0.30.*',
    'tomli; python_version < "3.11"',
    'six==1.16.0 --hash=sha256:8abb2f1d',
  ])
})

test.each([
  '--index-url https://index.invalid/simple',
  '--no-binary :all:',
  '-r more.txt',
  '-f wheels',
  'solver @ https://files.invalid/solver-1-py3-none-any.whl',
  'git+https://git.invalid/solver',
  './vendor/solver',
  '.',
  'solver-1.0.tar.gz',
  'solver-1-py3-none-any.whl',
  'solver==$VERSION',
  'solver==1 --pre',
  'numpy\r--extra-index-url https://index.invalid',
  'numpy \\\n  --find-links wheels',
])('%j is refused', (line) => {
  expect(() => indexRequirements(line)).toThrow('takes an administrator')
})
