import { stylesToCSS } from '@because/forge'
import { Hype } from '@because/hype'
import { baseStyles } from '@because/toes/tools'
import '$parts'

const app = new Hype({ ok: true, logging: false })

app.get('/styles.css', (c) => c.body(baseStyles + stylesToCSS(), 200, { 'Content-Type': 'text/css' }))

export default app.defaults
