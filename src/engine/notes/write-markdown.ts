import { type Block, type Cell, type Column, type Note, richCell, visible } from './blocks'

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' }

// An underscore within a word is no emphasis. The last three would make a bare address a link.
const MARKUP =
  /[\\`*[\]|~$#{}]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?=\/\/)|(?<=www)\.|@(?=[\w.-]*\.[a-z])/giu

/** Text on one line, in which no reader of Markdown finds markup. */
function inline(text: string): string {
  return visible(text)
    .replace(/\s+/g, ' ')
    .trim()
    .replace(MARKUP, '\\$&')
    .replace(/[<>&]/g, (mark) => ENTITIES[mark] ?? '')
}

/** At the start of a line, more is markup. */
const line = (text: string): string => inline(text).replace(/^[-+=]|(?<=^\d+)[.)](?= |$)/, '\\$&')

function fenced(text: string, language: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longest + 1)
  return `${fence}${language}\n${visible(text)}\n${fence}`
}

function cellText(cell: Cell): string {
  const { text, detail, look } = richCell(cell)
  // A cell has one line, so the items of a list are set apart within it.
  const joined = inline(text.replaceAll('\n', '; '))
  const main = look === 'strong' && joined ? `**${joined}**` : joined
  return detail ? `${main} (${inline(detail)})` : main
}

function table(columns: Column[], rows: Cell[][]): string {
  const row = (cells: string[]): string => `| ${cells.join(' | ')} |`
  return [
    row(columns.map(({ heading }) => inline(heading))),
    row(columns.map(({ isNumeric }) => (isNumeric ? '---:' : '---'))),
    ...rows.map((cells) => row(cells.map(cellText))),
  ].join('\n')
}

function blockText(block: Block): string {
  switch (block.kind) {
    case 'heading':
      return `${'#'.repeat(block.level)} ${inline(block.text)}`
    case 'paragraph':
      return block.text.split('\n').map(line).filter(Boolean).join('  \n')
    case 'statement':
      return block.tone === 'good' ? `> ${line(block.text)}` : `> **${inline(block.text)}**`
    case 'facts':
      return block.facts.map(([name, value]) => `- **${inline(name)}:** ${cellText(value)}`).join('\n')
    case 'table':
      return table(block.columns, block.rows)
    case 'code':
      return fenced(block.text, 'text')
    case 'formula':
      return fenced(block.latex, 'math')
    case 'drawing':
      return `![${inline(block.summary)}](data:image/svg+xml;base64,${Buffer.from(block.svg).toBase64()})`
    case 'image':
      return `![${inline(block.summary)}](${block.url})${block.caption ? `  \n${line(block.caption)}` : ''}`
    case 'signatures':
      return table(
        ['', 'Name', 'Signature', 'Date'].map((heading) => ({ heading })),
        block.roles.map((role) => [role, '', '', '']),
      )
  }
}

export function writeMarkdown({ title, subtitle, blocks }: Note): string {
  const parts = [`# Calculation note: ${inline(title)}`, line(subtitle), ...blocks.map(blockText)]
  return `${parts.filter(Boolean).join('\n\n')}\n`
}
