import { expect, test } from 'bun:test'
import { extensionOf } from './file-name'

test.each([
  ['Prüfung (2) 梁.CSV', 'CSV'],
  ['mesh.tar.gz', 'gz'],
  ['README', ''],
  ['.env', ''],
  ['odd.', ''],
  ['v1.2/notes', ''],
  ['C:\\v1.2\\notes', ''],
])('the extension of %p is %p', (filename, extension) => {
  expect(extensionOf(filename)).toBe(extension)
})
