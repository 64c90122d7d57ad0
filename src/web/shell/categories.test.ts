import { expect, test } from 'bun:test'
import { byCategory } from './categories'

const outline = ({ name, categories, packages }) => [
  name,
  ...packages.map((pkg) => pkg.name),
  ...categories.map(outline),
]

test('categories nest at each slash, whatever their spacing and case', () => {
  const packages = [
    { name: 'loose', title: null, category: ' / ' },
    { name: 'z-bolt', title: 'Bolts', category: 'Mechanics/Joints' },
    { name: 'weld', title: null, category: 'mechanics / joints/' },
    { name: 'beam', title: '', category: 'Mechanics' },
    { name: 'deep', title: null, category: 'a/b/c/d' },
  ]
  expect(outline(byCategory(packages))).toEqual([
    '',
    'loose',
    ['a', ['b', ['c / d', 'deep']]],
    ['Mechanics', 'beam', ['Joints', 'z-bolt', 'weld']],
  ])
})
