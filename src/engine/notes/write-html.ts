import katex from 'katex'
import { type Block, type Cell, type Column, type Note, richCell, visible } from './blocks'
import { styleSheet } from './style'

/** In the file as well as in the reply, so that it holds wherever the file is opened. */
export const NOTE_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"

/** A cell with more characters may break anywhere. A shorter one, such as a number, must not. */
const LONG_CELL = 32
const NARROW_TABLE = 5

export const escaped = (text: string): string => Bun.escapeHTML(visible(text))

/** One file that needs no other, and runs nothing. */
export function writeHtml({ title, subtitle, id, blocks }: Note): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${NOTE_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}: calculation note</title>
<style>${styleSheet(`Calculation note ${id}`)}</style>
</head>
<body>
<header><p class="kind">Calculation note</p><h1>${escaped(title)}</h1><p>${escaped(subtitle)}</p></header>
<main>
${blocks.map(blockHtml).join('\n')}
</main>
</body>
</html>
`
}

function blockHtml(block: Block): string {
  switch (block.kind) {
    case 'heading':
      return `<h${block.level}>${escaped(block.text)}</h${block.level}>`
    case 'paragraph':
      return `<p${block.isSmall ? ' class="small"' : ''}>${escaped(block.text)}</p>`
    case 'statement':
      return `<p class="statement ${block.tone}">${escaped(block.text)}</p>`
    case 'facts': {
      const rows = block.facts.map(([name, value]) => `<tr><th>${escaped(name)}</th>${cellHtml(value)}</tr>`)
      return `<table class="facts">${rows.join('\n')}</table>`
    }
    case 'table':
      return tableHtml(block)
    case 'code':
      return `<pre>\n${escaped(block.text)}</pre>`
    case 'formula':
      return formulaHtml(block.latex)
    case 'drawing':
      return `<figure role="img" aria-label="${escaped(block.summary)}">${block.svg}</figure>`
    case 'image': {
      const caption = block.caption ? `<figcaption>${escaped(block.caption)}</figcaption>` : ''
      return `<figure><img src="${escaped(block.url)}" alt="${escaped(block.summary)}">${caption}</figure>`
    }
    case 'signatures': {
      const rows = block.roles.map((role) => `<tr><th>${escaped(role)}</th><td></td><td></td><td></td></tr>`)
      const head = '<tr><td></td><th>Name</th><th>Signature</th><th>Date</th></tr>'
      return `<table class="signatures"><thead>${head}</thead><tbody>${rows.join('')}</tbody></table>`
    }
  }
}

function classOf(...names: (string | false | undefined)[]): string {
  const given = names.filter(Boolean)
  return given.length > 0 ? ` class="${given.join(' ')}"` : ''
}

function cellHtml(cell: Cell, column?: Column): string {
  const { text, detail = '', look } = richCell(cell)
  const main = look ? `<${look}>${escaped(text)}</${look}>` : escaped(text)
  const isLong = `${text}\n${detail}`.split('\n').some((line) => line.length > LONG_CELL)
  const classes = classOf(column?.isNumeric && 'number', isLong && 'long')
  return `<td${classes}>${main}${detail && `<small>${escaped(detail)}</small>`}</td>`
}

function tableHtml({ columns, rows, isNumbered }: Block & { kind: 'table' }): string {
  const head = columns.map(({ heading, isNumeric }) => {
    return `<th${classOf(isNumeric && 'number', heading.length > LONG_CELL && 'long')}>${escaped(heading)}</th>`
  })
  const body = rows.map((row) => `<tr>${row.map((cell, at) => cellHtml(cell, columns[at])).join('')}</tr>`)
  const table = `<thead><tr>${head.join('')}</tr></thead>\n<tbody>${body.join('\n')}</tbody>`
  return `<div class="scrolls" tabindex="0"><table${classOf(columns.length > NARROW_TABLE && 'wide', isNumbered && 'numbered')}>${table}</table></div>`
}

/** MathML, which needs no fonts of ours. What KaTeX cannot read is shown as it was written. */
function formulaHtml(latex: string): string {
  try {
    const options = { output: 'mathml', displayMode: true, trust: false, strict: false, maxSize: 10 } as const
    return katex.renderToString(visible(latex), options)
  } catch {
    return blockHtml({ kind: 'code', text: latex })
  }
}
