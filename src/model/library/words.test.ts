import { expect, test } from 'bun:test'
import { applyChange, NO_ANNOTATION } from './annotation'
import { fileKindOf } from './file-kinds'
import { wordsOf } from './words'

test.each([
  ['combined_load M12x1.5', ['combined', 'load', 'm', '12', 'x', '1.5']],
  ['12.0 1.2e1 012 1200e-2', ['12']],
  ['Größe ÉCROU écrou', ['große', 'ecrou']],
  ['12em 3e', ['12', 'em', '3', 'e']],
  ['12345678901234567 12345678901234568', ['12345678901234567', '12345678901234568']],
  ['螺栓A', ['螺', '栓', 'a']],
  ['% * " \0 \ud800', []],
])('the words of %j', (text, words) => {
  expect(wordsOf(text)).toEqual(words)
})

test('a tag keeps its first spelling, and is removed in any', () => {
  const tagged = applyChange(NO_ANNOTATION, { add_tags: ['Pump', 'pump', 'é', '__proto__'] })
  expect(tagged.tags).toEqual(['Pump', 'é', '__proto__'])
  expect(applyChange(tagged, { remove_tags: ['PUMP', 'e\u0301'] }).tags).toEqual(['__proto__'])
})

test('a file is of the kind of its extension, in any letter case', () => {
  expect(['a.b.PNG', 'mesh.stl', 'png', 'x.constructor'].map(fileKindOf)).toEqual([
    'image',
    'model',
    'other',
    'other',
  ])
})
