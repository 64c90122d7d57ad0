import { define } from '@because/forge'
import { PATHS } from '@paths'
import { useState } from 'hono/jsx'
import { Link, usePath } from '#router'

const Page = define('Page', {
  base: 'main',
  maxWidth: 576,
  margin: '64px auto',
  padding: '0 16px',
  font: '16px/1.5 system-ui, sans-serif',
  selectors: { '& nav': { display: 'flex', gap: 16 } },
})

const Button = define('Button', {
  base: 'button[type=button]',
  padding: '8px 16px',
  border: 'none',
  borderRadius: 6,
  background: '#126682',
  color: 'white',
  font: 'inherit',
  states: { hover: { cursor: 'pointer', opacity: 0.9 } },
  variants: { pressed: { background: '#17703c' } },
})

function Counter() {
  const [count, setCount] = useState(0)
  return (
    <Button pressed={count > 0} onClick={() => setCount(count + 1)}>
      Count: {count}
    </Button>
  )
}

export function App() {
  const path = usePath()
  return (
    <Page>
      <nav>
        <Link to={PATHS.home}>Home</Link>
        <Link to={PATHS.about}>About</Link>
      </nav>
      <h1>my-package</h1>
      {path === PATHS.about ? <p>The browser draws these pages, from src/client/.</p> : <Counter />}
    </Page>
  )
}
