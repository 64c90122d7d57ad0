import { define } from '@because/forge'
import { theme } from '@because/toes/tools'

const padding = `${theme('spacing-sm')} ${theme('spacing-lg')}`

export const Trail = define('Trail', {
  base: 'nav[aria-label=Path]',
  padding: `${theme('spacing-md')} ${theme('spacing-lg')}`,
  borderBottom: `1px solid ${theme('colors-border')}`,
  color: theme('colors-textFaint'),
  overflowWrap: 'anywhere',
  selectors: {
    '& a': { color: theme('colors-link'), textDecoration: 'none' },
    '& a:last-child': { color: theme('colors-text'), fontWeight: 600 },
  },
})

export const Row = define('Row', {
  base: 'a',
  display: 'flex',
  justifyContent: 'space-between',
  gap: theme('spacing-lg'),
  padding,
  color: 'inherit',
  textDecoration: 'none',
  overflowWrap: 'anywhere',
  states: { hover: { background: theme('colors-bgElement') } },
  selectors: { '& small': { color: theme('colors-textMuted'), whiteSpace: 'nowrap' } },
  variants: { folder: { color: theme('colors-link') } },
})

export const Source = define('Source', {
  display: 'flex',
  font: `13px/1.55 ${theme('fonts-mono')}`,
  selectors: { '& pre': { margin: 0, padding, tabSize: '4' }, '& pre, & code': { font: 'inherit' } },
  parts: {
    Numbers: {
      base: 'pre[aria-hidden=true]',
      color: theme('colors-textFaint'),
      textAlign: 'right',
      userSelect: 'none',
    },
    Text: { base: 'pre[tabindex=0]', flex: 1, overflowX: 'auto' },
  },
  render({ props, parts: { Root, Numbers, Text } }) {
    const lines: string[] = props.text.replace(/\r?\n$/, '').split(/\r\n|\r|\n/)
    return (
      <Root>
        <Numbers>{lines.map((_, index) => index + 1).join('\n')}</Numbers>
        <Text>
          <code>{lines.join('\n')}</code>
        </Text>
      </Root>
    )
  },
})

export const Message = define('Message', {
  base: 'p',
  margin: 0,
  padding: theme('spacing-xl'),
  color: theme('colors-textMuted'),
})
