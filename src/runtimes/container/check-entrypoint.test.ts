import { expect, test } from 'bun:test'
import type { Image } from '../../model/environments/container'
import { file, symlink, unpacked } from './archive.test-support'
import { checkEntrypoint, checkWorkingFolder } from './check-entrypoint'

const root = await unpacked([
  symlink('bin', '/usr/bin'),
  file('usr/bin/dash', '\x7fELF', 0o755),
  symlink('usr/bin/sh', 'dash'),
  symlink('usr/bin/python3', '/bin/dash'),
  file('app/good', '#!/bin/sh\n', 0o755),
  file('app/plain', '#!/bin/sh\n'),
  file('app/windows', '#!/bin/sh\r\n', 0o755),
  file('app/marked', '\uFEFF#!/bin/sh\n', 0o755),
  file('app/bash', '#! /bin/bash -e\n', 0o755),
  file('tmp/hidden', '', 0o755),
])
const image = { variables: { PATH: '/opt:/bin' }, workingFolder: '/app' } as unknown as Image

test.each([
  'sh -c anything',
  './good',
  '/app/good /no/such/argument',
  'sh plain',
  'python3 /app/windows',
  'python3 /workspace/in/files/script.py',
])('%s can start', (command) => {
  expect(checkEntrypoint(root, image, command.split(' '))).toBeNull()
})

test.each([
  [['ccx'], 'no program "ccx" on its PATH (/opt:/bin)'],
  [['good'], 'Write ./good'],
  [['sh /app/good'], 'each word as an item'],
  [['/app'], 'no file /app'],
  [['./plain'], 'RUN chmod +x /app/plain'],
  [['./windows'], 'Windows line ends'],
  [['./marked'], 'byte-order mark'],
  [['sh', 'windows'], 'Windows line ends'],
  [['./bash'], '#!/bin/bash, but the image has no such program'],
  [['python3', '/app/run.py'], 'no file /app/run.py'],
  [['/tmp/hidden'], 'a new /tmp, which hides /tmp/hidden'],
  [['sh', '\0'], 'NUL'],
])('%j cannot: %s', (argv, words) => {
  expect(checkEntrypoint(root, image, argv)).toContain(words)
})

test('a WORKDIR must be there when a job starts', () => {
  const faultOf = (workingFolder) => checkWorkingFolder(root, { ...image, workingFolder })
  expect(['/', '/app', '/tmp', '/workspace', '/workspace/scratch'].map(faultOf)).toEqual(Array(5).fill(null))
  expect(faultOf('/tmp/build')).toContain('each job gets a new /tmp')
  expect(faultOf('/app/good')).toContain('is not a folder')
})
