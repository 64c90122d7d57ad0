import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { marked } from 'marked'
import { shortened } from './blocks'
import { chartBlocks } from './chart'
import { imageBlock } from './images'
import { proseBlocks } from './prose'
import { writeHtml } from './write-html'
import { writeMarkdown } from './write-markdown'

const PIECES = [
  ...[
    '<b>',
    '</pre>',
    '<!--',
    '&lt;',
    '[a](b)',
    '![a](b)',
    '[a]: b',
    'http://a.test',
    'www.a.test',
    'a@b.test',
  ],
  ...[
    '*',
    '_',
    '`',
    '```',
    '~~',
    '|',
    '\\',
    '#',
    '-',
    '+',
    '=',
    '1.',
    '>',
    '"',
    '\n',
    '\r',
    ' ',
    '    ',
    'a',
  ],
]
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => `${pieces.join('')}z`)

const noteOf = (text) => ({
  id: 'id',
  title: text,
  subtitle: text,
  blocks: [
    { kind: 'heading', level: 2, text },
    { kind: 'paragraph', text },
    { kind: 'statement', tone: 'good', text },
    { kind: 'facts', facts: [['name', text]] },
    { kind: 'table', columns: [{ heading: text }], rows: [[{ text, detail: text }]] },
    { kind: 'code', text },
  ],
})

function elementsOf(html) {
  const tags = []
  new HTMLRewriter().on('*', { element: ({ tagName }) => void tags.push(tagName) }).transform(html)
  return tags.filter((tag) => tag !== 'br')
}

test.each([
  ['HTML', writeHtml],
  ['Markdown', (note) => marked.parse(writeMarkdown(note))],
])('no text adds or removes an element in %s', (_, render) => {
  const plain = elementsOf(render(noteOf('z')))
  fc.assert(
    fc.property(texts, (text) => expect(elementsOf(render(noteOf(text)))).toEqual(plain)),
    { seed: 7, numRuns: 400 },
  )
})

test("a tool's Markdown keeps its words and tables, and loses its links and HTML", () => {
  const markdown = '# Sum\n\n**5** < ~~6~~ [see](http://a.test)\n\n- a\n- b\n\n|x|\n|-:|\n|1|\n\n<div>x</div>'
  expect(proseBlocks(markdown)).toEqual([
    { kind: 'heading', level: 4, text: 'Sum' },
    { kind: 'paragraph', text: '5 < (struck out: 6) see (http://a.test)' },
    { kind: 'paragraph', text: '• a\n• b' },
    { kind: 'table', columns: [{ heading: 'x', isNumeric: true }], rows: [['1']] },
    { kind: 'code', text: '<div>x</div>' },
  ])
})

test("a chart's labels, a formula's commands and a tool's SVG make no elements of their own", async () => {
  const label = '</text><script>1</script><a href="x">'
  const shape = {
    x: [label, 'b'],
    series: [
      { name: label, y: [1, 2] },
      { name: 'b', y: [2, 1] },
    ],
    xLabel: label,
  }
  const blocks = [
    ...(await chartBlocks({ kind: 'chart_bar', shape }, {})),
    { kind: 'formula', latex: String.raw`\href{x}{y} \includegraphics{x} \frac{a}{b}` },
    imageBlock('data:image/svg+xml,<svg><script>1</script></svg>', label),
    imageBlock('http://a.test/a.png', label),
  ]
  const tags = elementsOf(writeHtml({ ...noteOf('z'), blocks }))
  expect(tags).toEqual(expect.arrayContaining(['svg', 'path', 'mfrac']))
  expect(tags.filter((tag) => ['script', 'a', 'mglyph', 'img'].includes(tag))).toEqual(['img'])
})

test('text is not cut within a number', () => {
  expect(shortened('1.5, 2345.75', 8)).toBe('1.5, … (7 more characters are left out)')
})
