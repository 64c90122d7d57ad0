import { define } from '@because/forge'

export const Card = define('Card', {
  base: 'section',
  padding: 24,
  border: '1px solid var(--line)',
  borderRadius: 12,
  background: 'var(--surface)',
})

export const Form = define('Form', {
  base: 'form',
  display: 'grid',
  gridTemplateColumns: 'repeat(auto-fit, minmax(120px, 1fr))',
  alignItems: 'end',
  gap: 16,
  selectors: { '& label': { display: 'block', marginBottom: 4, color: 'var(--muted)' } },
})

export const Problem = define('Problem', {
  base: 'p[role=alert]',
  margin: 0,
  color: 'var(--bad)',
  whiteSpace: 'pre-line',
})

export const Verdict = define('Verdict', {
  color: 'var(--good)',
  parts: {
    Stress: { base: 'output', display: 'block', color: 'var(--ink)', fontSize: 44, fontWeight: 600 },
    Track: { height: 10, margin: '8px 0', borderRadius: 5, background: 'var(--line)', overflow: 'hidden' },
    Used: { height: '100%', background: 'currentColor' },
  },
  variants: { fails: { color: 'var(--bad)' } },
  render: ({ props, parts: { Root, Stress, Track, Used } }) => (
    <Root>
      <Stress>{props.stress}</Stress>
      <Track>
        <Used style={{ width: `${Math.min(props.used, 1) * 100}%` }} />
      </Track>
      {props.children}
    </Root>
  ),
})

export const Facts = define('Facts', {
  base: 'dl',
  display: 'grid',
  gridTemplateColumns: 'auto 1fr',
  gap: '4px 24px',
  selectors: { '& dt': { color: 'var(--muted)' }, '& dd': { margin: 0 } },
})
