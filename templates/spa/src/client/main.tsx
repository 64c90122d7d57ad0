import { render } from 'hono/jsx/dom'
import { App } from '#App'

render(<App />, document.getElementById('root') as HTMLElement)
