import { expect, test } from 'bun:test'
import { isImageReference, repositoryOf, withRegistry } from './image-reference'

const DIGEST = `sha256:${'a'.repeat(64)}`

test.each([
  ['python:3.12-slim', 'docker.io/library/python:3.12-slim', 'docker.io/library/python'],
  ['team/code_aster', 'docker.io/team/code_aster', 'docker.io/team/code_aster'],
  ['localhost/a', 'localhost/a', 'localhost/a'],
  ['host:5000/a/b:V1', 'host:5000/a/b:V1', 'host:5000/a/b'],
  [`example.com/a:1@${DIGEST}`, `example.com/a:1@${DIGEST}`, 'example.com/a'],
])('%s means %s', (reference, whole, repository) => {
  expect(isImageReference(reference)).toBe(true)
  expect([withRegistry(reference), repositoryOf(reference)]).toEqual([whole, repository])
})

test.each([
  '--privileged',
  'Solver',
  'dir:/etc',
  'docker-archive:/a.tar',
  'https://example.com/a',
  'a@sha256:12',
  'a b',
  '',
])('%j is no reference', (text) => expect(isImageReference(text)).toBe(false))
